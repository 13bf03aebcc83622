# With -g, gdb stops at a line or a name and shows Bend's names, in an executable and under `run`.
# DEFINE: %{gdb} = env BEND_THREADS=1 gdb -nx -q -batch -iex 'set debuginfod enabled off' -ex 'set breakpoint pending on'
# RUN: bendc -g -O0 %s -o %t
# RUN: %{gdb} -ex 'break debug-info.bend:25' -ex run -ex backtrace %t | FileCheck %s
# RUN: %{gdb} -ex 'break debug-info.bend:25' -ex run -ex backtrace --args bendc run -g -O0 %s | FileCheck %s
#
# The copies that the optimiser makes answer to the name in the source. A profiler reads the symbols.
# RUN: bendc -g %s -o %t
# RUN: %{gdb} -ex 'break Math/fib' -ex run %t | FileCheck %s --check-prefix=NAME
# RUN: %{gdb} -ex 'break debug-info.bend:25' -ex run -ex backtrace %t | FileCheck %s --check-prefix=COPY
# RUN: llvm-nm %t | FileCheck %s --check-prefix=SYMBOL
# RUN: bendc %s -o %t
# RUN: llvm-objdump -h %t | not grep debug_

# CHECK: return n * 1000
# CHECK-NEXT: #0 {{.*}}leaf () at {{.*}}debug-info.bend:25
# CHECK-NEXT: #1 {{.*}}Math/fib () at {{.*}}debug-info.bend:29
# CHECK-NEXT: #2 {{.*}}Math/fib () at {{.*}}debug-info.bend:31
# CHECK: main () at {{.*}}debug-info.bend:34
# NAME: Breakpoint 1{{.*}}, Math/fib () at {{.*}}debug-info.bend
# COPY: Breakpoint 1{{.*}}, Math/fib () at {{.*}}debug-info.bend:25
# SYMBOL: bend.Math/fib

def leaf(n):
  return n * 1000

def Math/fib(n):
  if n < 2:
    return leaf(n)
  else:
    return Math/fib(n - 1) + Math/fib(n - 2)

def main():
  return Math/fib(20)
