recheck_dep = declare_dependency()
