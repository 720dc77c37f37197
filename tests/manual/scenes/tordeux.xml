<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <max_sim_time>8</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <traffic_constraints><doors><door trans_id="3" one_way_from="2"/></doors></traffic_constraints>
  <agents preset="default" operational_model_id="3">
    <agents_distribution>
      <group group_id="1" room_id="1" number="40" x_max="3" agent_parameter_id="1"/>
      <group group_id="2" room_id="1" number="1" startX="3.5" startY="5.5"/>
    </agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="3">
      <model_parameters>
        <force_ped a="4" D="0.15"/>
        <follow_through_exits>false</follow_through_exits>
        <use_whole_width>false</use_whole_width>
      </model_parameters>
      <agent_parameters agent_parameter_id="1">
        <T mu="0.7"/>
      </agent_parameters>
    </model>
  </operational_models>
</JuPedSim>
