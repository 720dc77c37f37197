<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <max_sim_time>6</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <agents preset="default" operational_model_id="14">
    <agents_distribution>
      <group group_id="1" room_id="1" number="12" x_max="3"/>
    </agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="14">
      <model_parameters>
        <force_ped mass="70" body_force="50000" friction="1000"/>
      </model_parameters>
      <agent_parameters>
        <v0 mu="2" sigma="0.6"/>
        <force_ped a="20"/>
        <force_wall a="50"/>
      </agent_parameters>
    </model>
  </operational_models>
</JuPedSim>
