<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <agents preset="default">
    <agents_distribution><group room_id="1" number="1"/></agents_distribution>
  </agents>
  <operational_models><model operational_model_id="11" description="gcfm"/></operational_models>
</JuPedSim>
