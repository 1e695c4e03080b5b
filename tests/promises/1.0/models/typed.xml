<?xml version="1.0" encoding="UTF-8"?>
<!-- Every element and attribute of version 1. -->
<cad2bem version="1" unit="cm" exporter="a text editor">
  <!-- Area 16 - 1 -->
  <face name="pierced &amp; flat" group="deck" colour="1 0.5 0" bounds="holes">
    <surface degree="1 1" size="2 2">
      <knots-u>0 0 4 4</knots-u>
      <knots-v>-4 0 4 8</knots-v>
      <points>0 0 0  4 0 0  0 4 0  4 4 0</points>
    </surface>
    <loop><uv-curve degree="1" size="5"><points>1 1  2 1  2 2  1 2  1 1</points></uv-curve></loop>
  </face>
  <!-- Area 2 -->
  <face name="Größe" bounds="outer-first">
    <surface degree="1 1"><points>0 0 1  4 0 1  0 4 1  4 4 1</points></surface>
    <loop>
      <space-curve degree="1" edge="1"><knots>0 0 1 3 3</knots><points>1 1 1  3 1 1  1 3 1</points></space-curve>
      <space-curve degree="1" size="2" edge="2" reversed="true"><points>1 1 1  1 3 1</points></space-curve>
    </loop>
  </face>
  <!-- Area 8 - 1/2 -->
  <face group="deck" bounds="unordered">
    <surface degree="1 1"><points>0 0 2  4 0 2  0 4 2  4 4 2</points></surface>
    <loop><space-curve degree="1" size="4"><points>1 1 2  2 1 2  1 2 2  1 1 2</points></space-curve></loop>
    <loop><uv-curve degree="1" size="4"><points>0 0  1 0  0 1  0 0</points></uv-curve></loop>
  </face>
  <!-- Area 8, facing down -->
  <face name="ceiling" bounds="directed" reversed="true">
    <surface degree="1 1"><points>0 0 3  4 0 3  0 4 3  4 4 3</points></surface>
    <loop><uv-curve degree="1" size="4"><points>0 0  1 0  0 1  0 0</points></uv-curve></loop>
  </face>
  <!-- The lower half of a quarter cylinder: area pi / 2 -->
  <face name="wall">
    <surface degree="2 1">
      <points weighted="true">
        1 0 4 1
        0.7071067811865476 0.7071067811865476 2.8284271247461903 0.7071067811865476
        0 1 4 1
        1 0 6 1
        0.7071067811865476 0.7071067811865476 4.242640687119286 0.7071067811865476
        0 1 6 1
      </points>
    </surface>
    <subsurface degree="1 1">
      <points>
        0 0 1
        1 0 1
        0 0.5 1
        1 0.5 1
      </points>
    </subsurface>
  </face>
  <!-- An octahedron: area 4 sqrt(3), volume 4 / 3 -->
  <face body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="5 3">
      <points>0 0 7 0 0 7 0 0 7 0 0 7 0 0 7 1 0 8 0 1 8 -1 0 8 0 -1 8 1 0 8 0 0 9 0 0 9 0 0 9 0 0 9 0 0 9</points>
    </surface>
  </face>
  <curve degree="1" size="2"><points>0 0 0  1 1 1</points></curve>
</cad2bem>
