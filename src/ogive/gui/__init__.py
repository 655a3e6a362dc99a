"""The window. It shows and asks; the numbers come from the layers below."""
