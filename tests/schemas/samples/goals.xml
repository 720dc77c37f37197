<JPScore>
  <goals/>
</JPScore>
