misdc_add_test(test_blocks.c)
misdc_add_test(test_csv.c)
misdc_add_test(test_text.c RANKS 2)
