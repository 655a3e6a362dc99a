"""The models that come with Ogive."""
