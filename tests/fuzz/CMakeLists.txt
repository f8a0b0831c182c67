add_component(fuzz_generator generator fmt::fmt)
