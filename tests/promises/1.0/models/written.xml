<?xml version="1.0" encoding="UTF-8"?>
<cad2bem version="1" unit="cm" exporter="a text editor">
  <face name="pierced &amp; flat" group="deck" colour="1 0.5 0" bounds="holes">
    <surface degree="1 1" size="2 2">
      <knots-u>0 0 4 4</knots-u>
      <knots-v>0 0 4 4</knots-v>
      <points>
        0 0 0
        4 0 0
        0 4 0
        4 4 0
      </points>
    </surface>
    <loop>
      <uv-curve degree="1" size="5">
        <points>
          1 1
          2 1
          2 2
          1 2
          1 1
        </points>
      </uv-curve>
    </loop>
    <subsurface degree="1 1" size="2 2">
      <points>
        1.9984014443252818E-14 1.9984014443252818E-14
        3.999999999999986 0
        0.9999999999999964 0.9999999999999964
        1.9999999999999964 1
      </points>
    </subsurface>
    <subsurface degree="1 1" size="2 2">
      <points>
        2 1.00000000000002
        3.999999999999993 3.5527136788005009E-15
        2 1.9999999999999964
        3.999999999999993 3.999999999999993
      </points>
    </subsurface>
    <subsurface degree="1 1" size="2 2">
      <points>
        1.9984014443252818E-14 1.9984014443252818E-14
        0.9999999999999964 0.9999999999999964
        4.4373425918681914E-30 3.999999999999986
        0.9999999999999964 2.000000000000007
      </points>
    </subsurface>
    <subsurface degree="1 1" size="2 2">
      <points>
        2 2
        3.999999999999993 3.999999999999993
        1.0000000000000036 2
        3.5527136788005009E-15 3.999999999999993
      </points>
    </subsurface>
  </face>
  <face name="Größe" group="Größe">
    <surface degree="1 1" size="2 2">
      <points>
        0 0 1
        4 0 1
        0 4 1
        4 4 1
      </points>
    </surface>
    <loop>
      <space-curve degree="1" size="3" edge="1">
        <knots>0 0 1 3 3</knots>
        <points>
          1 1 1
          3 1 1
          1 3 1
        </points>
      </space-curve>
      <space-curve degree="1" size="2" reversed="true" edge="2">
        <points>
          1 1 1
          1 3 1
        </points>
      </space-curve>
    </loop>
    <subsurface degree="1 1" size="2 2">
      <points>
        0.25000000000000505 0.250000000000005
        0.4999999999999991 0.25
        0.25 0.4999999999999991
        0.416666666666666 0.41666666666666696
      </points>
    </subsurface>
    <subsurface degree="1 1" size="2 2">
      <points>
        0.7499999999999951 0.250000000000005
        0.5000000000000009 0.4999999999999991
        0.5000000000000009 0.25
        0.41666666666666696 0.4166666666666661
      </points>
    </subsurface>
    <subsurface degree="1 1" size="2 2">
      <points>
        0.25000000000000505 0.749999999999995
        0.25 0.5000000000000009
        0.4999999999999991 0.5000000000000009
        0.41666666666666696 0.41666666666666696
      </points>
    </subsurface>
  </face>
  <face group="deck" bounds="unordered">
    <surface degree="1 1" size="2 2">
      <points>
        0 0 2
        4 0 2
        0 4 2
        4 4 2
      </points>
    </surface>
    <loop>
      <space-curve degree="1" size="4">
        <points>
          1 1 2
          2 1 2
          1 2 2
          1 1 2
        </points>
      </space-curve>
    </loop>
    <loop>
      <uv-curve degree="1" size="4">
        <points>
          0 0
          1 0
          0 1
          0 0
        </points>
      </uv-curve>
    </loop>
    <subsurface degree="1 1" size="2 2">
      <points>
        0.5 0.250000000000005
        0.2500000000000009 0.25
        0.5646341514969151 8.8817841970012523E-16
        2.0122792321330962E-15 1.4149498560666738E-70
      </points>
    </subsurface>
    <subsurface degree="1 1" size="2 2">
      <points>
        4.9960036108132044E-15 4.9960036108132044E-15
        0.2499999999999991 0.2499999999999991
        1.1093356479670479E-30 0.9999999999999964
        0.2499999999999991 0.5000000000000018
      </points>
    </subsurface>
    <subsurface degree="1 1" size="2 2">
      <points>
        0.250000000000005 0.5
        0.4999999999999991 0.2500000000000009
        8.8817841970012523E-16 0.9999999999999982
        0.6793515468701143 0.3206484531298857
      </points>
    </subsurface>
    <subsurface degree="1 1" size="2 2">
      <points>
        0.999999999999995 4.9960036108132044E-15
        0.679351546870118 0.3206484531298822
        0.5646341514969169 7.9689975893675069E-70
        0.5000000000000002 0.2499999999999991
      </points>
    </subsurface>
  </face>
  <face name="ceiling" group="ceiling" reversed="true" bounds="directed">
    <surface degree="1 1" size="2 2">
      <points>
        0 0 3
        4 0 3
        0 4 3
        4 4 3
      </points>
    </surface>
    <loop>
      <uv-curve degree="1" size="4">
        <points>
          0 0
          1 0
          0 1
          0 0
        </points>
      </uv-curve>
    </loop>
    <subsurface degree="1 1" size="2 2">
      <points>
        0.999999999999995 4.9960036108132044E-15
        0.5000000000000018 0.49999999999999833
        0.5000000000000018 7.9689975893675069E-70
        0.333333333333334 0.333333333333334
      </points>
    </subsurface>
    <subsurface degree="1 1" size="2 2">
      <points>
        4.9960036108132044E-15 4.9960036108132044E-15
        0.4999999999999982 4.4058948167256883E-58
        7.9689975893675069E-70 0.4999999999999982
        0.3333333333333339 0.3333333333333322
      </points>
    </subsurface>
    <subsurface degree="1 1" size="2 2">
      <points>
        4.9960036108132044E-15 0.999999999999995
        4.4058948167256883E-58 0.5000000000000018
        0.4999999999999982 0.5000000000000019
        0.3333333333333322 0.333333333333334
      </points>
    </subsurface>
  </face>
  <face name="wall" group="wall">
    <surface degree="2 1" size="3 2">
      <points>
        1 0 4 1
        1 1 4 0.7071067811865476
        0 1 4 1
        1 0 6 1
        1 1 6 0.7071067811865476
        0 1 6 1
      </points>
    </surface>
    <subsurface degree="1 1" size="2 2">
      <points>
        0 0
        1 0
        0 0.5
        1 0.5
      </points>
    </subsurface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        1 0 8
        0.5 0 7.5
        0.5 0.5 8
        0.3333333333333334 0.3333333333333333 7.666666666666667
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 0 7
        0 0.5 7.5
        0.5 0 7.5
        0.3333333333333334 0.3333333333333333 7.666666666666667
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 1 8
        0.5 0.5 8
        0 0.5 7.5
        0.3333333333333334 0.3333333333333333 7.666666666666667
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        1 0 8
        0.5 0.5 8
        0.5 0 8.5
        0.3333333333333333 0.33333333333333337 8.333333333333334
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 1 8
        0 0.5 8.5
        0.5 0.5 8
        0.3333333333333333 0.33333333333333337 8.333333333333334
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 0 9
        0.5 0 8.5
        0 0.5 8.5
        0.3333333333333333 0.33333333333333337 8.333333333333334
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 1 8
        0 0.5 7.5
        -0.5 0.5 8
        -0.3333333333333333 0.33333333333333337 7.666666666666667
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 0 7
        -0.5 0 7.5
        0 0.5 7.5
        -0.3333333333333333 0.33333333333333337 7.666666666666667
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        -1 0 8
        -0.5 0.5 8
        -0.5 0 7.5
        -0.3333333333333333 0.33333333333333337 7.666666666666667
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 0 9
        0 0.5 8.5
        -0.5 0 8.5
        -0.33333333333333337 0.3333333333333333 8.333333333333334
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 1 8
        -0.5 0.5 8
        0 0.5 8.5
        -0.33333333333333337 0.3333333333333333 8.333333333333334
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        -1 0 8
        -0.5 0 8.5
        -0.5 0.5 8
        -0.33333333333333337 0.3333333333333333 8.333333333333334
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        -1 0 8
        -0.5 0 7.5
        -0.5 -0.5 8
        -0.3333333333333334 -0.3333333333333333 7.666666666666667
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 0 7
        0 -0.5 7.5
        -0.5 0 7.5
        -0.3333333333333334 -0.3333333333333333 7.666666666666667
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 -1 8
        -0.5 -0.5 8
        0 -0.5 7.5
        -0.3333333333333334 -0.3333333333333333 7.666666666666667
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 0 9
        -0.5 0 8.5
        0 -0.5 8.5
        -0.3333333333333333 -0.33333333333333337 8.333333333333334
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        -1 0 8
        -0.5 -0.5 8
        -0.5 0 8.5
        -0.3333333333333333 -0.33333333333333337 8.333333333333334
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 -1 8
        0 -0.5 8.5
        -0.5 -0.5 8
        -0.3333333333333333 -0.33333333333333337 8.333333333333334
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 0 7
        0.5 0 7.5
        0 -0.5 7.5
        0.33333333333333326 -0.33333333333333337 7.666666666666667
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        1 0 8
        0.5 -0.5 8
        0.5 0 7.5
        0.33333333333333326 -0.33333333333333337 7.666666666666667
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 -1 8
        0 -0.5 7.5
        0.5 -0.5 8
        0.33333333333333326 -0.33333333333333337 7.666666666666667
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        1 0 8
        0.5 0 8.5
        0.5 -0.5 8
        0.3333333333333335 -0.3333333333333333 8.333333333333334
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 0 9
        0 -0.5 8.5
        0.5 0 8.5
        0.3333333333333335 -0.3333333333333333 8.333333333333334
      </points>
    </surface>
  </face>
  <face group="face_6" body="7" body-name="gem" solid="true">
    <surface degree="1 1" size="2 2">
      <points>
        0 -1 8
        0.5 -0.5 8
        0 -0.5 8.5
        0.3333333333333335 -0.3333333333333333 8.333333333333334
      </points>
    </surface>
  </face>
</cad2bem>
