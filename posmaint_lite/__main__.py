"""`python -m posmaint_lite` is `posmaint-lite`."""

import sys

from .cli import main

sys.exit(main())
