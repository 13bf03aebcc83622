# The module has the types, the table, typed functions, static data and the descriptor.
# RUN: bendc -O0 --emit=mlir %s -o - | FileCheck %s
# RUN: bendc -O0 --emit=mlir --no-result -g %s -o - | FileCheck %s --check-prefix=OPTIONS

# CHECK: bend.type {{\[\[}}"Shape/Dot"], ["Shape/Box", "width", "height"]]
type Shape:
  Dot
  Box { width, height }

# CHECK: bend.entry 0 "main" arity 0 {direct = @
# CHECK: bend.func @main(
# CHECK: bend.literal
def main():
  return (scaled(1.5), "static text")

# CHECK: bend.func @scaled(%arg0: !bend.f24) -> !bend.value
# CHECK: bend.binary "mul" {{.*}} : !bend.f24 -> !bend.f24
# CHECK: bend.box
# CHECK: bend.construct "Shape/Box"
# OPTIONS: bend.program {{.*}} {entry = 0 : i32} loc
# OPTIONS: emit-mlir.bend":[[@LINE+2]]:20)
def scaled(x):
  return Shape/Box(x * 2.0, x)

# CHECK: bend.literals [{{-?[0-9]+}},
# CHECK: bend.program {{.*}} print_result
