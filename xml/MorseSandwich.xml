<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="DMSPersistence" label="DMS Persistence"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich._paraview.hosted.PersistenceFilter">
      <Documentation short_help="The exact persistence diagram and 1-cycles of a scalar field."
                     long_help="Compute the exact persistence diagram of a scalar field, and a loop for each of its most persistent 1-dimensional classes.">
        The output Diagram has a line per pair. The output Cycles has the loops, in the coordinates
        of the data, and Regions the surfaces of the components and the voids.
      </Documentation>
      <OutputPort index="0" name="Diagram"/>
      <OutputPort index="1" name="Cycles"/>
      <OutputPort index="2" name="Regions"/>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <InputArrayDomain name="any_array" attribute_type="any-except-field"/>
        <InputArrayDomain name="scalar_array" attribute_type="any-except-field"
                          number_of_components="1" optional="1"/>
        <Documentation>A volume, image or mesh with a point or cell array.</Documentation>
      </InputProperty>

      <StringVectorProperty name="ScalarField" label="Scalar Field" command="SetInputArrayToProcess"
                            number_of_elements="5" element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="any_array">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          The field. Cell data on a grid is taken at the cell centres; on a mesh it is averaged to
          the points.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="Component" command="SetComponent" number_of_elements="1"
                         default_values="-2">
        <EnumerationDomain name="enum">
          <Entry value="-2" text="(scalar)"/>
          <Entry value="-1" text="magnitude"/>
          <Entry value="0" text="0"/>
          <Entry value="1" text="1"/>
          <Entry value="2" text="2"/>
          <Entry value="3" text="3"/>
          <Entry value="4" text="4"/>
          <Entry value="5" text="5"/>
          <Entry value="6" text="6"/>
          <Entry value="7" text="7"/>
          <Entry value="8" text="8"/>
        </EnumerationDomain>
        <Documentation>For a vector or tensor array: its magnitude, or one component.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Superlevel" command="SetSuperlevel" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Sweep from high to low values. Use it when the features are bright or dense.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="MinPersistence" label="Min Persistence" command="SetMinPersistence"
                            number_of_elements="1" default_values="0">
        <Documentation>
          Keep the pairs whose persistence is strictly above this, and every infinite class. A
          negative value keeps the pairs of equal values too.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Relative" label="Relative" command="SetRelative" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Take each threshold as a share of the field's range: 0.05 is 5%.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="EmbedInDomain" label="Embed In Domain" command="SetEmbedInDomain"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Draw each pair in the data, from its birth point to its death point.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Dimensions" command="AddDimension" clean_command="ClearDimensions"
                         repeat_command="1" number_of_elements_per_command="1"
                         number_of_elements="4" default_values="0 1 2 3" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="0: components"/>
          <Entry value="1" text="1: loops"/>
          <Entry value="2" text="2: cavities"/>
          <Entry value="3" text="3: closed volumes"/>
        </EnumerationDomain>
        <Documentation>The dimensions wanted. Work for the others is skipped.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Cycles" command="SetCycles" number_of_elements="1" default_values="2">
        <EnumerationDomain name="enum">
          <Entry value="0" text="none"/>
          <Entry value="1" text="raw"/>
          <Entry value="2" text="short"/>
        </EnumerationDomain>
        <Documentation>
          A raw cycle is as the pairing leaves it. A short one is tightened, and is still born and
          filled at the same vertices.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="MaxCycles" label="Max Cycles" command="SetMaxCycles"
                         number_of_elements="1" default_values="100">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          Give cycles to this many classes only, the most persistent. 0 lifts the limit.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Smooth" command="SetSmooth" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Round off the steps of the cycles, for the eye. A point moves by at most half a voxel along
          each axis, or on a mesh by half its shortest edge.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Regions" label="Regions" command="SetRegions" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Give the surfaces of the components and the voids behind the pairs.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="MaxRegions" label="Max Regions" command="SetMaxRegions"
                         number_of_elements="1" default_values="100">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          Give regions to this many classes only, the most persistent. 0 lifts the limit.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="FeatureThreshold" label="Feature Threshold"
                            command="SetFeatureThreshold" number_of_elements="1" default_values="0">
        <Documentation>
          Above 0, only the pairs of a higher persistence, and loops that never die, get cycles and
          regions. The diagram keeps the others. In a volume, a region that holds another is shown
          only when it is selected.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Overview" command="SetOverview" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          While both thresholds are 0, only the pairs that stand out in their own dimension get cycles
          and regions. A loop in an image gets its cycle, and no outline too. The views turn it on.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="SelectedPairs" command="AddSelectedPair" clean_command="ClearSelectedPairs"
                         repeat_command="1" number_of_elements_per_command="1" number_of_elements="0"
                         panel_visibility="advanced">
        <Documentation>
          Give cycles and regions to just these pairs, by PairIdentifier. Selecting dots in the
          diagram view sets it. When the pairs are numbered anew it follows them, and drops those
          that are gone.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="SelectedPairsInfo" command="GetSelectedPairs" information_only="1"
                         repeatable="1" number_of_elements="0"/>

      <StringVectorProperty name="Mask" command="SetMask" number_of_elements="1"
                            default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          Leave out the vertices where this array is 0. NaN, blanked and invalid points are always
          left out.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="NoData" label="No Data" command="AddNoData" clean_command="ClearNoData"
                            repeat_command="1" number_of_elements_per_command="1" number_of_elements="0"
                            panel_visibility="advanced">
        <Documentation>
          Values that mark missing data, such as -9999 or 1e35. Their vertices are left out.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Connectivity" command="SetConnectivity" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="triangulation"/>
          <Entry value="1" text="faces"/>
          <Entry value="2" text="corners"/>
        </EnumerationDomain>
        <Documentation>
          For a grid: which voxels are neighbours. The triangulation has 6 in 2D and 14 in 3D. Faces
          gives 4 or 6, and corners 8 or 26, as in cubical codes.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Periodic" command="SetPeriodic" number_of_elements="3"
                         default_values="0 0 0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0 0 0" max="1 1 1"/>
        <Documentation>
          For a grid: 1 for each of x, y and z whose last layer of vertices is next to its first.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="IgnoreBoundary" label="Ignore Boundary" command="SetIgnoreBoundary"
                         number_of_elements="1" default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Let maxima on the boundary count as those inside do, so that their pairs do not depend on
          where the data was cut. The highest of all then has no pair.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Order" command="SetOrder" number_of_elements="1"
                            default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>An array that breaks ties between equal values, before the point id does.</Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="Distribute" command="SetDistribute" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="auto"/>
          <Entry value="1" text="always"/>
          <Entry value="2" text="never"/>
        </EnumerationDomain>
        <Documentation>
          Whether a grid is computed in blocks, on the ranks that hold it. Auto gathers it on one rank
          if it fits there. The diagram is the same either way, but blocks give no regions.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Threads" command="SetThreads" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>0 uses every core. The result does not depend on it.</Documentation>
      </IntVectorProperty>

      <PropertyGroup label="Field">
        <Property name="ScalarField"/>
        <Property name="Component"/>
        <Property name="Superlevel"/>
        <Property name="Order"/>
      </PropertyGroup>
      <PropertyGroup label="Diagram">
        <Property name="MinPersistence"/>
        <Property name="Relative"/>
        <Property name="EmbedInDomain"/>
        <Property name="Dimensions"/>
      </PropertyGroup>
      <PropertyGroup label="Features">
        <Property name="Overview"/>
        <Property name="FeatureThreshold"/>
        <Property name="Cycles"/>
        <Property name="MaxCycles"/>
        <Property name="Smooth"/>
        <Property name="Regions"/>
        <Property name="MaxRegions"/>
        <Property name="SelectedPairs"/>
      </PropertyGroup>
      <PropertyGroup label="Domain">
        <Property name="Mask"/>
        <Property name="NoData"/>
        <Property name="Connectivity"/>
        <Property name="Periodic"/>
        <Property name="IgnoreBoundary"/>
      </PropertyGroup>
      <PropertyGroup label="Computation">
        <Property name="Distribute"/>
        <Property name="Threads"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
        <Visibility replace_input="0"/>
        <!-- The diagram is not in the data's space, so Apply shows the cycles only. -->
        <View type="None" port="0"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSEigenfunction" label="DMS Eigenfunction"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich.filters.EigenfunctionFilter">
      <Documentation short_help="A smooth field that brings out the handles of a surface."
                     long_help="Add a Laplace-Beltrami eigenfunction to a surface. Its infinite 1-cycles, from DMS Persistence, are the handles.">
        Adds the point array Eigenfunction to a surface. It needs SciPy in ParaView's Python.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet"/>
        </DataTypeDomain>
        <Documentation>A surface. For a volume, apply Extract Surface first.</Documentation>
      </InputProperty>

      <IntVectorProperty name="K" label="K" command="SetK" number_of_elements="1" default_values="1">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          Which eigenfunction: 0 is the constant, 1 the smoothest other, and higher ones oscillate
          more.
        </Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSRipsComplex" label="DMS Rips Complex"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich.filters.RipsComplexFilter">
      <Documentation short_help="Connect a point cloud of any dimension with triangles."
                     long_help="Build the 2-dimensional Rips complex of a table or a point set, ready for DMS Persistence.">
        Joins the points that are close, places them in 3D by classical multidimensional scaling,
        and gives each the mean diameter of its triangles as the array Diameter.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkTable"/>
          <DataType value="vtkPointSet"/>
        </DataTypeDomain>
        <InputArrayDomain name="row_array" attribute_type="row" optional="1"/>
        <Documentation>A table with a row per point, a distance matrix, or a point set.</Documentation>
      </InputProperty>

      <StringVectorProperty name="Columns" command="AddColumn" clean_command="ClearColumns"
                            repeat_command="1" number_of_elements_per_command="1">
        <ArrayListDomain name="array_list" input_domain_name="row_array">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints>
          <NoDefault/>
        </Hints>
        <Documentation>
          The columns that are coordinates. With none ticked: every numeric column of a table, or
          the positions of a point set.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="DistanceMatrix" label="Distance Matrix" command="SetDistanceMatrix"
                         number_of_elements="1" default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Insist that the columns are distances. A symmetric table with a zero diagonal is taken
          for that anyway.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="Diameter" command="SetDiameter" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          Points at most this far apart are joined. With 0, the filter chooses one and says which.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Threads" command="SetThreads" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>0 uses every core. The result does not depend on it.</Documentation>
      </IntVectorProperty>

      <PropertyGroup label="Points">
        <Property name="Columns"/>
        <Property name="DistanceMatrix"/>
      </PropertyGroup>
      <PropertyGroup label="Complex">
        <Property name="Diameter"/>
        <Property name="Threads"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSDiagramChart" label="DMS Diagram Chart"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich.filters.DiagramChartFilter">
      <Documentation short_help="A diagram as a table for a line chart."
                     long_help="Turn a diagram into one series per dimension. The macro DMS Show Diagram applies it and styles the chart.">
        Pairs that are too close to tell apart in a picture appear once.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet"/>
        </DataTypeDomain>
        <Documentation>The Diagram output of DMS Persistence.</Documentation>
      </InputProperty>

      <IntVectorProperty name="MarkedPairs" command="AddMarkedPair" clean_command="ClearMarkedPairs"
                         repeat_command="1" number_of_elements_per_command="1" number_of_elements="0"
                         panel_visibility="advanced">
        <Documentation>
          These pairs get a red cross, as the Selected Pairs do. Selecting features on the data sets it.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="MarkedPairsInfo" command="GetMarkedPairs" information_only="1"
                         repeatable="1" number_of_elements="0"/>

      <Hints>
        <View type="XYChartView" port="0"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSSimplify" label="DMS Simplify"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich.filters.SimplifyFilter">
      <Documentation short_help="Fill the small pits of a field and cut its small peaks."
                     long_help="Remove the minima and maxima of low persistence, and change nothing else.">
        Adds the array Simplified. No value moves by more than Min Persistence.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <InputArrayDomain name="any_array" attribute_type="any-except-field"/>
        <InputArrayDomain name="scalar_array" attribute_type="any-except-field"
                          number_of_components="1" optional="1"/>
        <Documentation>A volume, image or mesh with a point or cell array.</Documentation>
      </InputProperty>

      <StringVectorProperty name="ScalarField" label="Scalar Field" command="SetInputArrayToProcess"
                            number_of_elements="5" element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="any_array">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          The field. Cell data on a grid is taken at the cell centres; on a mesh it is averaged to
          the points.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="Component" command="SetComponent" number_of_elements="1"
                         default_values="-2">
        <EnumerationDomain name="enum">
          <Entry value="-2" text="(scalar)"/>
          <Entry value="-1" text="magnitude"/>
          <Entry value="0" text="0"/>
          <Entry value="1" text="1"/>
          <Entry value="2" text="2"/>
          <Entry value="3" text="3"/>
          <Entry value="4" text="4"/>
          <Entry value="5" text="5"/>
          <Entry value="6" text="6"/>
          <Entry value="7" text="7"/>
          <Entry value="8" text="8"/>
        </EnumerationDomain>
        <Documentation>For a vector or tensor array: its magnitude, or one component.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Extrema" command="SetExtrema" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="both"/>
          <Entry value="1" text="minima"/>
          <Entry value="2" text="maxima"/>
        </EnumerationDomain>
        <Documentation>Which to remove: minima are filled, and maxima are cut.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="MinPersistence" label="Min Persistence" command="SetMinPersistence"
                            number_of_elements="1" default_values="0">
        <Documentation>Only the extrema of a higher persistence stay.</Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Relative" label="Relative" command="SetRelative" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Take each threshold as a share of the field's range: 0.05 is 5%.</Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Mask" command="SetMask" number_of_elements="1"
                            default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          Leave out the vertices where this array is 0. NaN, blanked and invalid points are always
          left out.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="NoData" label="No Data" command="AddNoData" clean_command="ClearNoData"
                            repeat_command="1" number_of_elements_per_command="1" number_of_elements="0"
                            panel_visibility="advanced">
        <Documentation>
          Values that mark missing data, such as -9999 or 1e35. Their vertices are left out.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Connectivity" command="SetConnectivity" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="triangulation"/>
          <Entry value="1" text="faces"/>
          <Entry value="2" text="corners"/>
        </EnumerationDomain>
        <Documentation>
          For a grid: which voxels are neighbours. The triangulation has 6 in 2D and 14 in 3D. Faces
          gives 4 or 6, and corners 8 or 26, as in cubical codes.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Periodic" command="SetPeriodic" number_of_elements="3"
                         default_values="0 0 0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0 0 0" max="1 1 1"/>
        <Documentation>
          For a grid: 1 for each of x, y and z whose last layer of vertices is next to its first.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Threads" command="SetThreads" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>0 uses every core. The result does not depend on it.</Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSSegment" label="DMS Segment"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich.filters.SegmentFilter">
      <Documentation short_help="Divide a field into basins."
                     long_help="Give each vertex the number of its basin, with one basin for each minimum of high persistence.">
        Adds the array Basin. Basin 1 is the most persistent, and a removed vertex has 0.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <InputArrayDomain name="any_array" attribute_type="any-except-field"/>
        <InputArrayDomain name="scalar_array" attribute_type="any-except-field"
                          number_of_components="1" optional="1"/>
        <Documentation>A volume, image or mesh with a point or cell array.</Documentation>
      </InputProperty>

      <StringVectorProperty name="ScalarField" label="Scalar Field" command="SetInputArrayToProcess"
                            number_of_elements="5" element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="any_array">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          The field. Cell data on a grid is taken at the cell centres; on a mesh it is averaged to
          the points.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="Component" command="SetComponent" number_of_elements="1"
                         default_values="-2">
        <EnumerationDomain name="enum">
          <Entry value="-2" text="(scalar)"/>
          <Entry value="-1" text="magnitude"/>
          <Entry value="0" text="0"/>
          <Entry value="1" text="1"/>
          <Entry value="2" text="2"/>
          <Entry value="3" text="3"/>
          <Entry value="4" text="4"/>
          <Entry value="5" text="5"/>
          <Entry value="6" text="6"/>
          <Entry value="7" text="7"/>
          <Entry value="8" text="8"/>
        </EnumerationDomain>
        <Documentation>For a vector or tensor array: its magnitude, or one component.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Superlevel" command="SetSuperlevel" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Sweep from high to low values. Use it when the features are bright or dense.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="MinPersistence" label="Min Persistence" command="SetMinPersistence"
                            number_of_elements="1" default_values="0">
        <Documentation>Only the extrema of a higher persistence get a basin.</Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Relative" label="Relative" command="SetRelative" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Take each threshold as a share of the field's range: 0.05 is 5%.</Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Mask" command="SetMask" number_of_elements="1"
                            default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          Leave out the vertices where this array is 0. NaN, blanked and invalid points are always
          left out.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="NoData" label="No Data" command="AddNoData" clean_command="ClearNoData"
                            repeat_command="1" number_of_elements_per_command="1" number_of_elements="0"
                            panel_visibility="advanced">
        <Documentation>
          Values that mark missing data, such as -9999 or 1e35. Their vertices are left out.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Connectivity" command="SetConnectivity" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="triangulation"/>
          <Entry value="1" text="faces"/>
          <Entry value="2" text="corners"/>
        </EnumerationDomain>
        <Documentation>
          For a grid: which voxels are neighbours. The triangulation has 6 in 2D and 14 in 3D. Faces
          gives 4 or 6, and corners 8 or 26, as in cubical codes.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Periodic" command="SetPeriodic" number_of_elements="3"
                         default_values="0 0 0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0 0 0" max="1 1 1"/>
        <Documentation>
          For a grid: 1 for each of x, y and z whose last layer of vertices is next to its first.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Threads" command="SetThreads" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>0 uses every core. The result does not depend on it.</Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSPersistenceCurve" label="DMS Persistence Curve"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich.filters.PersistenceCurveFilter">
      <Documentation short_help="How many pairs each threshold keeps."
                     long_help="Count the pairs above each threshold, for a line chart. The macro DMS Show Diagram applies it.">
        A flat stretch of a curve is a good place for a threshold.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet"/>
        </DataTypeDomain>
        <Documentation>The Diagram output of DMS Persistence.</Documentation>
      </InputProperty>

      <Hints>
        <View type="XYChartView" port="0"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSPairPoints" label="DMS Pair Points"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich.filters.PairPointsFilter">
      <Documentation short_help="Where pairs are born and die."
                     long_help="Place the birth and death points of the pairs on the data. The macro DMS Show Diagram applies it.">
        It follows the Feature Threshold and the Selected Pairs of DMS Persistence.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet"/>
        </DataTypeDomain>
        <Documentation>The Diagram output of DMS Persistence.</Documentation>
      </InputProperty>

      <IntVectorProperty name="Ends" command="SetEnds" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="both"/>
          <Entry value="1" text="births"/>
          <Entry value="2" text="deaths"/>
        </EnumerationDomain>
        <Documentation>Which points of each pair to give.</Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSPairTable" label="DMS Pair Table"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich.filters.PairTableFilter">
      <Documentation short_help="The pairs as a table."
                     long_help="List the pairs, with their births, deaths and positions, for a spreadsheet view or a CSV file.">
        Save Data rounds the numbers of a CSV file, unless its Precision is 17.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet"/>
        </DataTypeDomain>
        <Documentation>The Diagram output of DMS Persistence.</Documentation>
      </InputProperty>

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
        <View type="SpreadSheetView" port="0"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
