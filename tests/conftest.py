import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import hypothesis

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
hypothesis.settings.register_profile("long", deadline=None, database=None, max_examples=5_000)
hypothesis.settings.load_profile(os.environ.get("FUZZ", "seeded"))
