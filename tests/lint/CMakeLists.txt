misdc_add_pytest(test_conventions.py)

if(MISDC_LINT)
  misdc_add_pytest(test_linters.py LABELS lint)
  misdc_add_pytest(test_clang_tidy.py LABELS lint PROCESSORS 2)
  misdc_add_pytest(test_sanitizers.py LABELS lint PROCESSORS 2)
endif()
