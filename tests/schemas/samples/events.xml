<JPScore>
  <events><event time="1" id="0" state="close"/></events>
</JPScore>
