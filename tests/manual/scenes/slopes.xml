<JuPedSim>
  <geometry>slopes_geometry.xml</geometry>
  <max_sim_time>3</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" number="30" agent_parameter_id="1"/>
      <group group_id="2" number="14" agent_parameter_id="2"/>
    </agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="11">
      <agent_parameters agent_parameter_id="1">
        <v0_upstairs mu="0.31" c="5"/><v0_downstairs mu="0.32"/>
        <escalator_upstairs mu="0.33"/><escalator_downstairs mu="0.34"/>
        <v0_idle_escalator_upstairs mu="0.35"/><v0_idle_escalator_downstairs mu="0.36"/>
        <stair_gap factor="3"/>
      </agent_parameters>
      <agent_parameters agent_parameter_id="2">
        <v0_upstairs share="0.2"/><v0_downstairs mu="0.4" sigma="0.1"/><escalator_standing share="0.1"/>
      </agent_parameters>
    </model>
  </operational_models>
</JuPedSim>
