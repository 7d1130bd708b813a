claims_dep = declare_dependency()
