misdc_add_test(test_banded.c RANKS 1 2 3)
