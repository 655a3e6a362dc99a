"""The Discover tab of a data set."""
