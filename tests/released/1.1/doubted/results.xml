<?xml version="1.0" encoding="UTF-8"?>
<HiP-HOPS_Results model="Test" build="asilkit" majorVersion="2" minorVersion="5">
 <FaultTrees>
  <FMEA>
   <Component>
    <Name>a</Name>
    <Events>
     <BasicEvent ID="1">
      <Name>a.F</Name>
      <ShortName>F</ShortName>
      <Description/>
      <Unavailability/>
      <Effects>
       <Effect ID="4">
        <Name>H</Name>
        <SinglePointFailure>false</SinglePointFailure>
       </Effect>
      </Effects>
     </BasicEvent>
    </Events>
   </Component>
   <Component>
    <Name>b</Name>
    <Events>
     <BasicEvent ID="2">
      <Name>b.F</Name>
      <ShortName>F</ShortName>
      <Description/>
      <Unavailability/>
      <Effects>
       <Effect ID="4">
        <Name>H</Name>
        <SinglePointFailure>false</SinglePointFailure>
       </Effect>
      </Effects>
     </BasicEvent>
    </Events>
   </Component>
  </FMEA>
  <FaultTree ID="4">
   <Name>H</Name>
   <Description/>
   <SIL>4</SIL>
   <Unavailability/>
   <UnavailabilitySort/>
   <Severity>0</Severity>
   <OutputDeviation>
    <Name>H</Name>
    <Children>
     <Or ID="4">
      <Name>H</Name>
      <Children>
       <And ID="3">
        <Name>AND</Name>
        <Children>
         <Event ID="1"/>
         <Event ID="2"/>
        </Children>
       </And>
      </Children>
     </Or>
    </Children>
   </OutputDeviation>
   <CutSetsSummary>
    <CutSets order="2" pruned="false">1</CutSets>
   </CutSetsSummary>
   <AllCutSets>
    <CutSets order="2">
     <CutSet>
      <Unavailability/>
      <UnavailabilitySort/>
      <Events>
       <Event ID="1"/>
       <Event ID="2"/>
      </Events>
     </CutSet>
    </CutSets>
   </AllCutSets>
  </FaultTree>
 </FaultTrees>
 <WarningList>
  <Warning code="common-cause-unresolved" name="a.Fire" detail="Blaze">the link from a &lt;PotentialCCF&gt; to its common cause cannot be followed: a.Fire (Blaze)</Warning>
  <Warning code="common-cause-unresolved" name="b.Fire" detail="Blaze">the link from a &lt;PotentialCCF&gt; to its common cause cannot be followed: b.Fire (Blaze)</Warning>
 </WarningList>
 <SafetyAllocations>
  <ModelFileName>Test</ModelFileName>
  <EncodingType>FixedEncoding</EncodingType>
  <Solver>exact</Solver>
  <ProvenOptimal>false</ProvenOptimal>
  <CostTable>experimental-1</CostTable>
  <PerComponent>false</PerComponent>
  <Digest>75ab2aae37096486</Digest>
  <Objectives>
   <Objective>
    <Name>ASILCost</Name>
    <Goal>Minimize</Goal>
   </Objective>
   <Objective>
    <Name>ASILInvalids</Name>
    <Goal>Minimize</Goal>
   </Objective>
  </Objectives>
  <Population>
   <Individual>
    <IndividualID>1</IndividualID>
    <Encoding>
     <TreeASILEncoding>
      <EncodingNode>
       <Component>
        <ShortName>a</ShortName>
        <FullName>a</FullName>
        <BasicEvents>
         <BasicEvent>
          <Name>F</Name>
          <ID>1</ID>
          <SafetyRequirement>2</SafetyRequirement>
          <DecomposedFrom>D</DecomposedFrom>
         </BasicEvent>
        </BasicEvents>
       </Component>
      </EncodingNode>
      <EncodingNode>
       <Component>
        <ShortName>b</ShortName>
        <FullName>b</FullName>
        <BasicEvents>
         <BasicEvent>
          <Name>F</Name>
          <ID>2</ID>
          <SafetyRequirement>2</SafetyRequirement>
          <DecomposedFrom>D</DecomposedFrom>
         </BasicEvent>
        </BasicEvents>
       </Component>
      </EncodingNode>
     </TreeASILEncoding>
    </Encoding>
    <Evaluations>
     <Evaluation>
      <Name>ASILCost</Name>
      <Value>40</Value>
     </Evaluation>
     <Evaluation>
      <Name>ASILInvalids</Name>
      <Value>0</Value>
     </Evaluation>
    </Evaluations>
   </Individual>
  </Population>
 </SafetyAllocations>
</HiP-HOPS_Results>
