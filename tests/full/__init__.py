"""The long checks, as steps that are remembered once they pass."""
