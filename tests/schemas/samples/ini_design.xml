<JuPedSim>
  <header><geometry>geometry.xml</geometry></header>
  <agents preset="design">
    <design door_flow="1.2"/>
    <agents_distribution><group room_id="0" number="3"/></agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="11">
      <model_parameters><force_ped zipper="1"/><force_wall distance="0.1"/></model_parameters>
      <agent_parameters><escalator_standing share="0.5"/></agent_parameters>
    </model>
  </operational_models>
</JuPedSim>
