<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <max_sim_time>6</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" room_id="1" number="50"/>
    </agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="11">
      <model_parameters>
        <force_ped standing_gap="0.2" crowding_gap="0.8" zipper="0.5" trust="0.1" give_way="0.2" creep="0.2"/>
        <force_wall distance="0.2"/>
      </model_parameters>
    </model>
  </operational_models>
</JuPedSim>
