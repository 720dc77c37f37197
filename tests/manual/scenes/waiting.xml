<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <max_sim_time>16</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <traffic_constraints><doors><door trans_id="3" state="close"/></doors></traffic_constraints>
  <routing>
    <goals>
      <goal id="1" final="false">
        <polygon><vertex px="1" py="6.2"/><vertex px="3" py="6.2"/><vertex px="3" py="7.7"/><vertex px="1" py="7.7"/></polygon>
      </goal>
      <waiting_area id="2" room_id="1" subroom_id="1" min_peds="4" waiting_time="1">
        <polygon><vertex px="0.2" py="0.2"/><vertex px="2.2" py="0.2"/><vertex px="2.2" py="1.7"/><vertex px="0.2" py="1.7"/></polygon>
        <next_wa id="3" p="0.3"/><next_wa id="4" p="0.3"/><next_wa id="5" p="0.4"/>
      </waiting_area>
      <waiting_area id="3" room_id="1" subroom_id="1" waiting_time="10" max_peds="1">
        <polygon><vertex px="2.6" py="0.2"/><vertex px="4.6" py="0.2"/><vertex px="4.6" py="1.7"/><vertex px="2.6" py="1.7"/></polygon>
        <next_wa id="-1" p="1"/>
      </waiting_area>
      <waiting_area id="4" room_id="1" subroom_id="1" waiting_time="1" is_open="false">
        <polygon><vertex px="5.5" py="0.2"/><vertex px="7.5" py="0.2"/><vertex px="7.5" py="1.7"/><vertex px="5.5" py="1.7"/></polygon>
        <next_wa id="-1" p="1"/>
      </waiting_area>
      <waiting_area id="5" room_id="1" subroom_id="1" transition_id="3">
        <polygon><vertex px="0.2" py="4"/><vertex px="2.2" py="4"/><vertex px="2.2" py="5.5"/><vertex px="0.2" py="5.5"/></polygon>
        <next_wa id="-1" p="1"/>
      </waiting_area>
      <waiting_area id="7" room_id="2" subroom_id="1" waiting_time="3" global_timer="true">
        <polygon><vertex px="6" py="6.2"/><vertex px="8" py="6.2"/><vertex px="8" py="7.7"/></polygon>
        <next_wa id="-1" p="1"/>
      </waiting_area>
      <file>more_goals.xml</file>
    </goals>
  </routing>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" room_id="1" number="8" x_max="4" goal_id="2"/>
      <group group_id="2" room_id="2" number="1" goal_id="1"/>
      <group group_id="3" room_id="1" number="1" goal_id="6"/>
      <group group_id="4" room_id="1" number="1" startX="3.6" startY="1" goal_id="3"/>
      <group group_id="5" room_id="2" number="1" x_max="4" goal_id="7"/>
    </agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="11"><model_parameters><waiting_strategy>1</waiting_strategy></model_parameters></model>
  </operational_models>
</JuPedSim>
