# Only one function can be applied here, but the fault on the way to it must still happen.
five x = 5

pick n = if n { [(first (pick (- n 1)))] } else { if (/ 1 n) { [five] } else { [five] } }

first xs = match xs { List/Cons: xs.head; List/Nil: five }

main = ((first (pick 3)) 0)
