<JuPedSim>
  <header><geometry>geometry.xml</geometry></header>
  <agents preset="default" operational_model_id="14">
    <agents_distribution><group room_id="0" number="3"/></agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="14">
      <model_parameters><force_ped friction="200000"/></model_parameters>
      <agent_parameters><force_ped mass="70"/></agent_parameters>
    </model>
  </operational_models>
</JuPedSim>
