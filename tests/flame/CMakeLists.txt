misdc_add_test(test_curve.c)
misdc_add_pytest(test_files.py)
misdc_add_pytest(test_inlet_table.py)
misdc_add_pytest(test_restart.py)
