"""Did it work? A period before and one after, and what each implemented change did between."""

from analytics.verification.comparison import Comparison, compare_periods

__all__ = ["Comparison", "compare_periods"]
