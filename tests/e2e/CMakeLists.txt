foreach(group corpus bench cases examples typed traps overruns atto svm)
  add_python_test(e2e ${group} run_cases.py --jobs 1 --group ${group})
endforeach()

add_python_unittests(e2e)
