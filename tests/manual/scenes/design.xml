<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <max_sim_time>12</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <traffic_constraints>
    <doors><door trans_id="1" gate="true"/><door trans_id="2" gate_time="3"/></doors>
  </traffic_constraints>
  <agents preset="design">
    <design max_speed="1" door_flow="1.1" boundary_layer="0.2" riser="0.18" tread="0.27" escalator_flow="1" gate_time="4"/>
    <agents_distribution>
      <group group_id="1" room_id="1" number="40"/>
    </agents_distribution>
  </agents>
</JuPedSim>
