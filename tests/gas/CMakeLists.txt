misdc_add_test(test_faults.c RANKS 1 2)
misdc_add_pytest(test_reading.py)
