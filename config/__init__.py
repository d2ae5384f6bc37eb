import gc

__version__ = "0.1.0"

# Starting up and billing both make many objects that live on, and Python's default has it look them over too often.
gc.set_threshold(50_000, 20, 20)
