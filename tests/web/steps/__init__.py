"""The checks that `../run` starts."""
