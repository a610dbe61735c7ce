"""The Jupyter kernel. It needs the extra `hensel[kernel]`, and `python -m hensel.kernel install` registers it."""
