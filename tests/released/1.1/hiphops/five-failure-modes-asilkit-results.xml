<?xml version="1.0" encoding="UTF-8"?>
<HiP-HOPS_Results model="FiveFailureModes" build="asilkit" majorVersion="2" minorVersion="5">
 <FaultTrees>
  <FMEA>
   <Component>
    <Name>C1</Name>
    <Events>
     <BasicEvent ID="1">
      <Name>C1.F1</Name>
      <ShortName>F1</ShortName>
      <Description/>
      <Unavailability/>
      <Effects>
       <Effect ID="10">
        <Name>H1</Name>
        <SinglePointFailure>true</SinglePointFailure>
       </Effect>
      </Effects>
     </BasicEvent>
    </Events>
   </Component>
   <Component>
    <Name>C2</Name>
    <Events>
     <BasicEvent ID="2">
      <Name>C2.F2</Name>
      <ShortName>F2</ShortName>
      <Description/>
      <Unavailability/>
      <Effects>
       <Effect ID="10">
        <Name>H1</Name>
        <SinglePointFailure>false</SinglePointFailure>
       </Effect>
      </Effects>
     </BasicEvent>
    </Events>
   </Component>
   <Component>
    <Name>C3</Name>
    <Events>
     <BasicEvent ID="3">
      <Name>C3.F3</Name>
      <ShortName>F3</ShortName>
      <Description/>
      <Unavailability/>
      <Effects>
       <Effect ID="10">
        <Name>H1</Name>
        <SinglePointFailure>false</SinglePointFailure>
       </Effect>
       <Effect ID="11">
        <Name>H2</Name>
        <SinglePointFailure>false</SinglePointFailure>
       </Effect>
      </Effects>
     </BasicEvent>
    </Events>
   </Component>
   <Component>
    <Name>C4</Name>
    <Events>
     <BasicEvent ID="4">
      <Name>C4.F4</Name>
      <ShortName>F4</ShortName>
      <Description/>
      <Unavailability/>
      <Effects>
       <Effect ID="10">
        <Name>H1</Name>
        <SinglePointFailure>false</SinglePointFailure>
       </Effect>
       <Effect ID="11">
        <Name>H2</Name>
        <SinglePointFailure>false</SinglePointFailure>
       </Effect>
      </Effects>
     </BasicEvent>
    </Events>
   </Component>
   <Component>
    <Name>C5</Name>
    <Events>
     <BasicEvent ID="5">
      <Name>C5.F5</Name>
      <ShortName>F5</ShortName>
      <Description/>
      <Unavailability/>
      <Effects>
       <Effect ID="11">
        <Name>H2</Name>
        <SinglePointFailure>false</SinglePointFailure>
       </Effect>
      </Effects>
     </BasicEvent>
    </Events>
   </Component>
  </FMEA>
  <FaultTree ID="10">
   <Name>H1</Name>
   <Description/>
   <SIL>4</SIL>
   <Unavailability/>
   <UnavailabilitySort/>
   <Severity>0</Severity>
   <OutputDeviation>
    <Name>H1</Name>
    <Children>
     <Or ID="10">
      <Name>H1</Name>
      <Children>
       <Or ID="9">
        <Name>OR</Name>
        <Children>
         <Event ID="1"/>
         <And ID="7">
          <Name>AND</Name>
          <Children>
           <Event ID="2"/>
           <And ID="6">
            <Name>AND</Name>
            <Children>
             <Event ID="3"/>
             <Event ID="4"/>
            </Children>
           </And>
          </Children>
         </And>
        </Children>
       </Or>
      </Children>
     </Or>
    </Children>
   </OutputDeviation>
   <CutSetsSummary>
    <CutSets order="1" pruned="false">1</CutSets>
    <CutSets order="3" pruned="false">1</CutSets>
   </CutSetsSummary>
   <AllCutSets>
    <CutSets order="1">
     <CutSet>
      <Unavailability/>
      <UnavailabilitySort/>
      <Events>
       <Event ID="1"/>
      </Events>
     </CutSet>
    </CutSets>
    <CutSets order="3">
     <CutSet>
      <Unavailability/>
      <UnavailabilitySort/>
      <Events>
       <Event ID="2"/>
       <Event ID="3"/>
       <Event ID="4"/>
      </Events>
     </CutSet>
    </CutSets>
   </AllCutSets>
  </FaultTree>
  <FaultTree ID="11">
   <Name>H2</Name>
   <Description/>
   <SIL>3</SIL>
   <Unavailability/>
   <UnavailabilitySort/>
   <Severity>0</Severity>
   <OutputDeviation>
    <Name>H2</Name>
    <Children>
     <Or ID="11">
      <Name>H2</Name>
      <Children>
       <And ID="8">
        <Name>AND</Name>
        <Children>
         <And ID="6">
          <Name>AND</Name>
          <Children>
           <Event ID="3"/>
           <Event ID="4"/>
          </Children>
         </And>
         <Event ID="5"/>
        </Children>
       </And>
      </Children>
     </Or>
    </Children>
   </OutputDeviation>
   <CutSetsSummary>
    <CutSets order="3" pruned="false">1</CutSets>
   </CutSetsSummary>
   <AllCutSets>
    <CutSets order="3">
     <CutSet>
      <Unavailability/>
      <UnavailabilitySort/>
      <Events>
       <Event ID="3"/>
       <Event ID="4"/>
       <Event ID="5"/>
      </Events>
     </CutSet>
    </CutSets>
   </AllCutSets>
  </FaultTree>
 </FaultTrees>
 <SafetyAllocations>
  <ModelFileName>FiveFailureModes</ModelFileName>
  <EncodingType>FixedEncoding</EncodingType>
  <Solver>exact</Solver>
  <ProvenOptimal>true</ProvenOptimal>
  <CostTable>experimental-1</CostTable>
  <PerComponent>false</PerComponent>
  <Rules>allocation.interfering-by</Rules>
  <Digest>c05a87190c3ad7e8</Digest>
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
        <ShortName>C1</ShortName>
        <FullName>C1</FullName>
        <BasicEvents>
         <BasicEvent>
          <Name>F1</Name>
          <ID>1</ID>
          <SafetyRequirement>4</SafetyRequirement>
          <DecomposedFrom>D</DecomposedFrom>
         </BasicEvent>
        </BasicEvents>
       </Component>
      </EncodingNode>
      <EncodingNode>
       <Component>
        <ShortName>C2</ShortName>
        <FullName>C2</FullName>
        <BasicEvents>
         <BasicEvent>
          <Name>F2</Name>
          <ID>2</ID>
          <SafetyRequirement>1</SafetyRequirement>
          <DecomposedFrom>D</DecomposedFrom>
         </BasicEvent>
        </BasicEvents>
       </Component>
      </EncodingNode>
      <EncodingNode>
       <Component>
        <ShortName>C3</ShortName>
        <FullName>C3</FullName>
        <BasicEvents>
         <BasicEvent>
          <Name>F3</Name>
          <ID>3</ID>
          <SafetyRequirement>2</SafetyRequirement>
          <DecomposedFrom>D</DecomposedFrom>
         </BasicEvent>
        </BasicEvents>
       </Component>
      </EncodingNode>
      <EncodingNode>
       <Component>
        <ShortName>C4</ShortName>
        <FullName>C4</FullName>
        <BasicEvents>
         <BasicEvent>
          <Name>F4</Name>
          <ID>4</ID>
          <SafetyRequirement>1</SafetyRequirement>
          <DecomposedFrom>D</DecomposedFrom>
         </BasicEvent>
        </BasicEvents>
       </Component>
      </EncodingNode>
      <EncodingNode>
       <Component>
        <ShortName>C5</ShortName>
        <FullName>C5</FullName>
        <BasicEvents>
         <BasicEvent>
          <Name>F5</Name>
          <ID>5</ID>
          <SafetyRequirement>0</SafetyRequirement>
          <DecomposedFrom>C</DecomposedFrom>
         </BasicEvent>
        </BasicEvents>
       </Component>
      </EncodingNode>
     </TreeASILEncoding>
    </Encoding>
    <Evaluations>
     <Evaluation>
      <Name>ASILCost</Name>
      <Value>90</Value>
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
