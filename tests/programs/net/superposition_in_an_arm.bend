# A superposition of literals in an arm pairs off with the matched one, and only with that.
choose x = switch x { 0: {1 2}; _: {3 4} }

nested x = if x { ({1 2}, 3) } else { (4, {{5 6} 7}) }

main = [(choose {0 1}), (choose {0 0}), (choose 1), (nested {0 1}), (nested {{0 0} 1})]
