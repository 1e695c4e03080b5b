<?xml version="1.0" encoding="UTF-8"?>
<!-- The example of G. Beer, "Algorithms for geometrical operations with NURBS surfaces": a quarter cylinder, pierced
     by an upright tube. Convert it with the option "union". -->
<cad2bem version="1" unit="m">
  <face name="shell">
    <surface degree="2 1">
      <points>
        0 1 0 1
        0 1 1 0.707
        0 0 1 1
        1 1 0 1
        1 1 1 0.707
        1 0 1 1
      </points>
    </surface>
  </face>
  <!-- Radius 0.25 about x = y = 0.5, from z = 0.25 to z = 1.5. -->
  <face name="tube">
    <surface degree="2 1">
      <knots-u>0 0 0 0.25 0.25 0.5 0.5 0.75 0.75 1 1 1</knots-u>
      <points>
        0.75 0.5  0.25 1
        0.75 0.75 0.25 0.7071067811865476
        0.5  0.75 0.25 1
        0.25 0.75 0.25 0.7071067811865476
        0.25 0.5  0.25 1
        0.25 0.25 0.25 0.7071067811865476
        0.5  0.25 0.25 1
        0.75 0.25 0.25 0.7071067811865476
        0.75 0.5  0.25 1
        0.75 0.5  1.5  1
        0.75 0.75 1.5  0.7071067811865476
        0.5  0.75 1.5  1
        0.25 0.75 1.5  0.7071067811865476
        0.25 0.5  1.5  1
        0.25 0.25 1.5  0.7071067811865476
        0.5  0.25 1.5  1
        0.75 0.25 1.5  0.7071067811865476
        0.75 0.5  1.5  1
      </points>
    </surface>
  </face>
</cad2bem>
