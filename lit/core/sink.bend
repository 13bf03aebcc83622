# A call that a match does not wait for moves into the arms.
# RUN: bendc -Aall --emit=mlir -e beside %s -o - | FileCheck %s --check-prefix=FORK
# RUN: bendc -Aall --emit=mlir -e already_beside %s -o - | FileCheck %s --check-prefix=FORK
# RUN: bendc -Aall -Rpass=loop-modulo -e evens -S %s -o /dev/null 2>&1 | FileCheck %s --check-prefix=LOOP
# RUN: bendc -Aall run -e unneeded %s 0 | FileCheck %s --check-prefix=UNNEEDED

# FORK: bend.fork
def beside(n):
  if n < 2:
    return 1
  else:
    left = beside(n - 1)
    if n % 3:
      return left * beside(n - 2)
    else:
      return left + 1

# Here the match waits for one call, so the other stays where it can run beside that.
def already_beside(n):
  if n < 2:
    return 1
  else:
    left = already_beside(n - 1)
    if already_beside(n - 2) % 3:
      return left + 2
    else:
      return left + 1

def evens(n):
  if n == 0:
    return []
  else:
    # LOOP: sink.bend:[[@LINE+1]]:{{.*}} became a loop
    rest = evens(n - 1)
    if n % 2:
      return rest
    else:
      return List/Cons(n, rest)

def faulty(n):
  if n > 0:
    return faulty(n - 1)
  else:
    return 1 / n

def pick(turns, n):
  if turns > 0:
    return pick(turns - 1, n)
  else:
    never = faulty(n)
    if n:
      return never
    else:
      return 7

# UNNEEDED: Result: 7
def unneeded(n):
  return pick(3, n)
