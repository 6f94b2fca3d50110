"""All that runs the user's torch. apps/python/native calls it as the search's tensor back end."""

import importlib.util

if importlib.util.find_spec("torch") is None:
    raise ModuleNotFoundError("pqqa.solve needs PyTorch: pip install torch", name="torch")
