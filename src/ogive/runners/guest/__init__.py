"""What runs beside a user's script, in Ogive's Python or another: it needs only Python 3.9."""
