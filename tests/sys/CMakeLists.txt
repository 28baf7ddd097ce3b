misdc_add_test(test_blocks.c)
