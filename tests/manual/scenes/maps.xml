<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <max_sim_time>3</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" room_id="1" number="10" router_id="1"/>
      <group group_id="2" room_id="1" number="10" router_id="2"/>
      <group group_id="3" room_id="1" number="10" router_id="3"/>
    </agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="11">
      <model_parameters><exit_crossing_strategy>1</exit_crossing_strategy></model_parameters>
    </model>
  </operational_models>
  <route_choice_models>
    <router router_id="1" description="cognitive_map">
      <sensors><sensor description="Room2Corridor"/></sensors>
    </router>
    <router router_id="2" description="cognitive_map">
      <sensors><sensor description="Room2Corridor" status="deactivated"/></sensors>
    </router>
    <router router_id="3" description="cognitive_map"><cognitive_map status="empty"/></router>
  </route_choice_models>
</JuPedSim>
