<JPScore>
  <events update_frequency="0.5" update_radius="3"><event time="3" id="2" state="close"/></events>
</JPScore>
