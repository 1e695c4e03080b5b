<?xml version="1.0" encoding="UTF-8"?>
<!-- Two square plates, 1 cm apart, as named groups. The upper one is two faces that meet the way CAD faces do: with a
     gap, and with opposite normals. -->
<cad2bem version="1" unit="cm">
  <face group="ground" colour="0 0 1">
    <surface degree="1 1">
      <points>0 0 0   10 0 0   0 10 0   10 10 0</points>
    </surface>
  </face>
  <face group="live" colour="1 0 0">
    <surface degree="1 1">
      <points>0 0 1   4 0 1   0 10 1   4 10 1</points>
    </surface>
  </face>
  <face group="live" colour="1 0 0">
    <surface degree="1 1">
      <points>4.0005 0 1   4.0005 10 1   10 0 1   10 10 1</points>
    </surface>
  </face>
</cad2bem>
