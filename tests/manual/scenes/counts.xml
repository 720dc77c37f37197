<JPSreport>
  <output location="elsewhere"/>
  <trajectories><file name="ring.txt"/></trajectories>
  <measurement_areas unit="cm">
    <area_B id="1">
      <vertex x="300" y="0"/><vertex x="700" y="0"/><vertex x="700" y="200"/><vertex x="300" y="200"/>
      <length_in_movement_direction distance="400"/>
      <length_orthogonal_to_movement_direction distance="150"/>
    </area_B>
    <area_B id="3" zPos="0">
      <vertex x="300" y="200"/><vertex x="700" y="200"/><vertex x="700" y="400"/><vertex x="300" y="400"/>
    </area_B>
    <area_L id="2"><start x="500" y="0"/><end x="500" y="200"/></area_L>
  </measurement_areas>
  <velocity frame_step="4" set_movement_direction="45" ignore_backward_movement="true" along_slope="true"/>
  <method_A enabled="true" count_laps="true"><measurement_area id="2" frame_interval="50"/></method_A>
  <method_B enabled="true"><measurement_area id="1"/></method_B>
  <method_C enabled="true"><measurement_area id="1"/><measurement_area id="3"/></method_C>
  <method_E enabled="true"><frame_interval>60</frame_interval><measurement_area id="1" line_id="2"/></method_E>
  <method_F enabled="true"><measurement_area id="1" line_id="2"/></method_F>
  <method_G enabled="true">
    <measurement_area id="1" dt="10">
      <point_1 x="300" y="100"/><point_2 x="700" y="100"/><number_areas n="2"/>
    </measurement_area>
  </method_G>
  <method_H enabled="true"><measurement_area id="1"/></method_H>
  <steadyState reference_start="40" reference_end="60" speed_reference_start="100" speed_reference_end="110"/>
  <plots enabled="false"/>
</JPSreport>
