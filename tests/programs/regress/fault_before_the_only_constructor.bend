# Only one constructor can be matched here, but the fault on the way to it must still happen.
type Checked = Fine

check n = if n { (check (- n 1)) } else { if (/ 1 n) { Checked/Fine } else { Checked/Fine } }

main = match checked = (check 3) { Checked/Fine: 5 }
