<JuPedSim project="two crowds">
  <geometry>hall_geometry.xml</geometry>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" room_id="1" number="2"/>
      <group group_id="2" room_id="2" number="1"/>
    </agents_distribution>
    <agents_sources><source id="5" group_id="1" agents_max="1"/></agents_sources>
  </agents>
  <variants>
    <set element="group" id="2" number="2"/>
    <variant name="few"><set element="source" id="5" time="9"/></variant>
    <variant name="more"><set element="group" id="1" number="4"/></variant>
  </variants>
</JuPedSim>
