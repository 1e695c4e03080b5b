<?xml version="1.0" encoding="UTF-8"?>
<!-- An open screen, z = x y / 100, with a round hole of radius 20 mm as seen from above. -->
<cad2bem version="1" unit="mm">
  <face name="screen" bounds="holes">
    <surface degree="1 1">
      <knots-u>-50 -50 50 50</knots-u>
      <knots-v>-50 -50 50 50</knots-v>
      <points>
        -50 -50  25
         50 -50 -25
        -50  50 -25
         50  50  25
      </points>
    </surface>
    <loop>
      <uv-curve degree="2">
        <knots>0 0 0 1 1 2 2 3 3 4 4 4</knots>
        <points>
           20   0 1
           20  20 0.7071067811865476
            0  20 1
          -20  20 0.7071067811865476
          -20   0 1
          -20 -20 0.7071067811865476
            0 -20 1
           20 -20 0.7071067811865476
           20   0 1
        </points>
      </uv-curve>
    </loop>
  </face>
</cad2bem>
