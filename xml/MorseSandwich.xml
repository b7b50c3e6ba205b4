<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="DMSPersistence" label="DMS Persistence"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich._paraview.hosted.PersistenceFilter">
      <Documentation short_help="The exact persistence diagram and 1-cycles of a scalar field."
                     long_help="Compute the exact persistence diagram of a scalar field, and a cycle for each of its most persistent loops.">
        The output Diagram has a line per pair. Cycles has the loops, in the coordinates of the data. Regions has the surfaces of the components and the voids. Membranes has the surfaces that fill the loops.
      </Documentation>
      <OutputPort index="0" name="Diagram"/>
      <OutputPort index="1" name="Cycles"/>
      <OutputPort index="2" name="Regions"/>
      <OutputPort index="3" name="Membranes"/>

      <!-- scripts/descriptors writes from here -->
      <DoubleVectorProperty name="LevelRangeInfo" command="GetLevelRange" information_only="1" number_of_elements="2" default_values="0 1" />
      <DoubleVectorProperty name="ThresholdRangeInfo" command="GetThresholdRange" information_only="1" number_of_elements="2" default_values="0 1" />
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet" />
        </DataTypeDomain>
        <InputArrayDomain name="any_array" attribute_type="any-except-field" />
        <InputArrayDomain name="scalar_array" attribute_type="any-except-field" number_of_components="1" optional="1" />
        <Documentation>A volume, image or mesh with a point or cell array.</Documentation>
      </InputProperty>
      <StringVectorProperty name="ScalarField" label="Scalar Field" command="SetInputArrayToProcess" number_of_elements="5" element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="any_array">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The array to compute on. The default is the active scalars, or the only scalar array. On a grid, cell data is placed at the cells' centres. On a mesh, it is averaged to the points.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Component" label="Component" command="SetComponent" number_of_elements="1" default_values="-2">
        <EnumerationDomain name="enum">
          <Entry value="-2" text="(scalar)" />
          <Entry value="-1" text="magnitude" />
          <Entry value="0" text="0" />
          <Entry value="1" text="1" />
          <Entry value="2" text="2" />
          <Entry value="3" text="3" />
          <Entry value="4" text="4" />
          <Entry value="5" text="5" />
          <Entry value="6" text="6" />
          <Entry value="7" text="7" />
          <Entry value="8" text="8" />
        </EnumerationDomain>
        <Documentation>The part of a vector or tensor array to use: 'magnitude', or the index of a component.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Connectivity" label="Connectivity" command="SetConnectivity" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="triangulation" />
          <Entry value="1" text="faces" />
          <Entry value="2" text="corners" />
        </EnumerationDomain>
        <Documentation>Which voxels of a grid count as neighbours. With the default triangulation, a voxel has 6 neighbours in 2D and 14 in 3D. With faces it has 4 or 6, and with corners 8 or 26, as in programs for cubical complexes.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Mask" label="Mask" command="SetMask" number_of_elements="1" default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>Leave out the vertices where this array is 0. NaN, blanked and invalid points are always left out.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="NoData" label="No Data" command="AddNoData" number_of_elements="0" panel_visibility="advanced" clean_command="ClearNoData" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="No Data" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>Leave out the vertices with this value, such as -9999. You can give several values.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Periodic" label="Periodic" command="SetPeriodic" number_of_elements="3" default_values="0 0 0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0 0 0" max="1 1 1" />
        <Documentation>The periodic axes of a grid, among x, y and z. Along a periodic axis, the last layer of vertices is a neighbour of the first. Enter 1 for each periodic axis, and 0 for the others.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Stitch" label="Stitch" command="SetStitch" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Join the cells of a mesh that touch without sharing their points. Coincident points are merged, and get the mean of their values. The gaps at hanging nodes are closed. Real cracks are closed too, as they look the same.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Order" label="Order" command="SetOrder" number_of_elements="1" default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>An array that breaks ties between equal values. Any ties that remain are broken by the vertex id.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Superlevel" label="Superlevel" command="SetSuperlevel" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Sweep from high to low values. Use it when the features are bright or dense.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Dimensions" label="Dimensions" command="AddDimension" number_of_elements="4" default_values="0 1 2 3" panel_visibility="advanced" clean_command="ClearDimensions" repeat_command="1" number_of_elements_per_command="1">
        <EnumerationDomain name="enum">
          <Entry value="0" text="0: components" />
          <Entry value="1" text="1: loops" />
          <Entry value="2" text="2: cavities" />
          <Entry value="3" text="3: closed volumes" />
        </EnumerationDomain>
        <Documentation>The dimensions to compute, such as 0 2. Dimension 0 is components, 1 is loops and 2 is voids. Leaving one out saves time. For a point cloud, the default is 0 and 1.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="IgnoreBoundary" label="Ignore Boundary" command="SetIgnoreBoundary" number_of_elements="1" default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool" />
        <Documentation>Treat maxima on the boundary like those in the interior, so that their pairs do not depend on where the data was cropped. The global maximum then has no pair.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="MinPersistence" label="Min Persistence" command="SetMinPersistence" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" max="1">
          <RequiredProperties>
            <Property name="ThresholdRangeInfo" function="Range" />
          </RequiredProperties>
        </DoubleRangeDomain>
        <Hints>
          <NoDefault />
        </Hints>
        <Documentation>Keep the features whose persistence is strictly above this, and those that never die. A negative threshold also keeps the pairs of zero persistence.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Relative" label="Relative" command="SetRelative" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Read each persistence threshold as a fraction of the field's range, so that 0.05 means 5%.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Overview" label="Overview" command="SetOverview" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Draw cycles and regions only for the pairs that stand out in their own dimension. This applies while Min Persistence and Feature Threshold are both 0. In an image, a loop then gets its cycle but no outline. The macro DMS Show Diagram turns this on.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="FeatureThreshold" label="Feature Threshold" command="SetFeatureThreshold" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" max="1">
          <RequiredProperties>
            <Property name="ThresholdRangeInfo" function="Range" />
          </RequiredProperties>
        </DoubleRangeDomain>
        <Hints>
          <NoDefault />
        </Hints>
        <Documentation>If this is above 0, cycles and regions are drawn only for the pairs of a higher persistence, and for the loops that never die. The other pairs stay in the diagram. In a volume, a region that encloses another is shown only when it is selected.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="LoopsOnly" label="Loops Only" command="SetLoopsOnly" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Draw only the loops on the data. The components and the voids stay in the diagram, and their regions are drawn if you select their dots.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Cycles" label="Cycles" command="SetCycles" number_of_elements="1" default_values="2">
        <EnumerationDomain name="enum">
          <Entry value="0" text="none" />
          <Entry value="1" text="raw" />
          <Entry value="2" text="short" />
          <Entry value="3" text="ring" />
        </EnumerationDomain>
        <Documentation>The kind of cycle to draw for each loop. A ring is the rim of the loop's hole, and is the best kind to look at and to measure. A raw cycle is the one that the algorithm finds, and a short cycle is a tightened raw one. Raw and short cycles pass through the birth vertex, so they may wander round several holes.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="RingAge" label="Ring Age" command="SetRingAge" number_of_elements="1" default_values="0.5">
        <Documentation>Draw each ring at this fraction of its loop's life. 0 is the birth, and the value must be below 1, which is the death. An older ring lies further inside its hole.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="RingLevel" label="Ring Level" command="AddRingLevel" number_of_elements="0" panel_visibility="advanced" clean_command="ClearRingLevel" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Ring Level" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>Draw all the rings at this value of the field, instead of at an age. Only the loops that are alive at that value get a ring. They are the tunnels of that isosurface. Leave the list empty to use the age. Use Level has the same effect, with a slider.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Membranes" label="Membranes" command="SetMembranes" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Fill each cycle with its membrane, and measure the area. A membrane is the surface of least area that spans the cycle when the loop dies.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="MaxCycles" label="Max Cycles" command="SetMaxCycles" number_of_elements="1" default_values="100">
        <IntRangeDomain name="range" min="0" />
        <Documentation>Compute cycles for at most this many loops. The most persistent are chosen. 0 means no limit.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Regions" label="Regions" command="SetRegions" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Compute the surface round each component and each void.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="MaxRegions" label="Max Regions" command="SetMaxRegions" number_of_elements="1" default_values="100">
        <IntRangeDomain name="range" min="0" />
        <Documentation>Compute regions for at most this many pairs. The most persistent are chosen. 0 means no limit.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="SelectedPairs" label="Selected Pairs" command="AddSelectedPair" number_of_elements="0" panel_visibility="advanced" clean_command="ClearSelectedPairs" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Selected Pairs" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>Draw cycles and regions only for the pairs with these values of PairIdentifier. Selecting dots in the diagram sets this list, and -1 is ignored. If the pairs are renumbered, the list is updated, and drops any pair that no longer exists.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="SelectedPairsInfo" command="GetSelectedPairs" information_only="1" repeatable="1" number_of_elements="0" />
      <IntVectorProperty name="Smooth" label="Smooth" command="SetSmooth" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Smooth the staircase out of the lines that are drawn. A point moves by at most half a voxel along each axis. On a mesh, it moves by at most half its shortest edge.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="EmbedInDomain" label="Embed In Domain" command="SetEmbedInDomain" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Draw each pair in the data, from its birth point to its death point.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="UseLevel" label="Use Level" command="SetUseLevel" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Draw all the rings at the value Level. Only the loops that are alive at that value get a ring. In the views, the isosurface is drawn at that value too.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Level" label="Level" command="SetLevel" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" max="1">
          <RequiredProperties>
            <Property name="LevelRangeInfo" function="Range" />
          </RequiredProperties>
        </DoubleRangeDomain>
        <Hints>
          <NoDefault />
        </Hints>
        <Documentation>The value of the field at which the rings are drawn, if Use Level is on.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Distribute" label="Distribute" command="SetDistribute" number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="auto" />
          <Entry value="1" text="always" />
          <Entry value="2" text="never" />
        </EnumerationDomain>
        <Documentation>Under MPI, whether the data is computed on the ranks that hold it, or is gathered on one rank. Auto gathers the data if it fits in that rank's memory. The diagram is the same either way, but Regions is empty unless the data is gathered.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Threads" label="Threads" command="SetThreads" number_of_elements="1" default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The number of threads. The default uses all cores. The result is the same for any number. 0 is the default.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Field">
        <Property name="ScalarField" />
        <Property name="Component" />
        <Property name="Order" />
        <Property name="Superlevel" />
      </PropertyGroup>
      <PropertyGroup label="Threshold">
        <Property name="Dimensions" />
        <Property name="MinPersistence" />
        <Property name="Relative" />
      </PropertyGroup>
      <PropertyGroup label="Features">
        <Property name="Overview" />
        <Property name="FeatureThreshold" />
        <Property name="LoopsOnly" />
        <Property name="SelectedPairs" />
        <Property name="Smooth" />
      </PropertyGroup>
      <PropertyGroup label="Loops">
        <Property name="Cycles" />
        <Property name="RingAge" />
        <Property name="RingLevel" />
        <Property name="Membranes" />
        <Property name="MaxCycles" />
        <Property name="UseLevel" />
        <Property name="Level" />
      </PropertyGroup>
      <PropertyGroup label="Regions">
        <Property name="Regions" />
        <Property name="MaxRegions" />
      </PropertyGroup>
      <PropertyGroup label="Domain">
        <Property name="Connectivity" />
        <Property name="Mask" />
        <Property name="NoData" />
        <Property name="Periodic" />
        <Property name="Stitch" />
        <Property name="IgnoreBoundary" />
      </PropertyGroup>
      <PropertyGroup label="Diagram">
        <Property name="EmbedInDomain" />
      </PropertyGroup>
      <PropertyGroup label="Computation">
        <Property name="Distribute" />
        <Property name="Threads" />
      </PropertyGroup>
      <!-- to here. -->

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
        <Visibility replace_input="0"/>
        <!-- The diagram is not in the data's space, so Apply shows the cycles only. -->
        <View type="None" port="0"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSSignedDistance" label="DMS Signed Distance"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich.filters.SignedDistanceFilter">
      <Documentation short_help="A field that gives the holes of a solid their sizes."
                     long_help="Compute the exact distance to the border of a solid, negative inside it. On that field, DMS Persistence tells the solid's loops apart by the thickness of their struts and the radius of their holes.">
        Adds the array SignedDistance to an image, whose solid is a range of its values. A closed
        surface gives a new image, whose solid is the inside of that surface.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <InputArrayDomain name="any_array" attribute_type="any-except-field" optional="1"/>
        <InputArrayDomain name="scalar_array" attribute_type="any-except-field" number_of_components="1" optional="1"/>
        <Documentation>An image or a rectilinear grid with a point or cell array, or a closed surface.</Documentation>
      </InputProperty>

      <!-- scripts/descriptors writes from here -->
      <StringVectorProperty name="ScalarField" label="Scalar Field" command="SetInputArrayToProcess" number_of_elements="5" element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="any_array">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The array to compute on. The default is the active scalars, or the only scalar array. On a grid, cell data is placed at the cells' centres. On a mesh, it is averaged to the points.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Component" label="Component" command="SetComponent" number_of_elements="1" default_values="-2">
        <EnumerationDomain name="enum">
          <Entry value="-2" text="(scalar)" />
          <Entry value="-1" text="magnitude" />
          <Entry value="0" text="0" />
          <Entry value="1" text="1" />
          <Entry value="2" text="2" />
          <Entry value="3" text="3" />
          <Entry value="4" text="4" />
          <Entry value="5" text="5" />
          <Entry value="6" text="6" />
          <Entry value="7" text="7" />
          <Entry value="8" text="8" />
        </EnumerationDomain>
        <Documentation>The part of a vector or tensor array to use: 'magnitude', or the index of a component.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Mask" label="Mask" command="SetMask" number_of_elements="1" default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>Leave out the vertices where this array is 0. NaN, blanked and invalid points are always left out.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="NoData" label="No Data" command="AddNoData" number_of_elements="0" panel_visibility="advanced" clean_command="ClearNoData" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="No Data" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>Leave out the vertices with this value, such as -9999. You can give several values.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Periodic" label="Periodic" command="SetPeriodic" number_of_elements="3" default_values="0 0 0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0 0 0" max="1 1 1" />
        <Documentation>The periodic axes of a grid, among x, y and z. Along a periodic axis, the last layer of vertices is a neighbour of the first. Enter 1 for each periodic axis, and 0 for the others.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="SolidFrom" label="Solid From" command="AddSolidFrom" number_of_elements="0" clean_command="ClearSolidFrom" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Solid From" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>The lowest value that counts as solid, for the signed distance of an image. If no range is given, every value but 0 is solid. If the image has two values and neither is 0, the higher one is solid. Enter one value, or leave the list empty.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="SolidTo" label="Solid To" command="AddSolidTo" number_of_elements="0" clean_command="ClearSolidTo" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Solid To" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>The highest value that counts as solid, for the signed distance of an image. Enter one value, or leave the list empty.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Resolution" label="Resolution" command="SetResolution" number_of_elements="1" default_values="128">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The number of voxels along the longest side of a closed surface, for its signed distance.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Threads" label="Threads" command="SetThreads" number_of_elements="1" default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The number of threads. The default uses all cores. The result is the same for any number. 0 is the default.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Field">
        <Property name="ScalarField" />
        <Property name="Component" />
        <Property name="SolidFrom" />
        <Property name="SolidTo" />
      </PropertyGroup>
      <PropertyGroup label="Domain">
        <Property name="Mask" />
        <Property name="NoData" />
        <Property name="Periodic" />
        <Property name="Resolution" />
      </PropertyGroup>
      <PropertyGroup label="Computation">
        <Property name="Threads" />
      </PropertyGroup>
      <!-- to here. -->

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSEigenfunction" label="DMS Eigenfunction"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich.filters.EigenfunctionFilter">
      <Documentation short_help="A smooth field that brings out the handles of a surface."
                     long_help="Add a Laplace-Beltrami eigenfunction to a surface. DMS Persistence can then find the surface's handles, as the loops that never die.">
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

      <!-- scripts/descriptors writes from here -->
      <IntVectorProperty name="K" label="K" command="SetK" number_of_elements="1" default_values="1">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The index of the eigenfunction. 0 is the constant function, 1 is the smoothest of the others, and higher ones oscillate more.</Documentation>
      </IntVectorProperty>
      <!-- to here. -->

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

      <!-- scripts/descriptors writes from here -->
      <StringVectorProperty name="Columns" label="Columns" command="AddColumn" clean_command="ClearColumns" repeat_command="1" number_of_elements_per_command="1">
        <ArrayListDomain name="array_list" input_domain_name="row_array">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Hints>
          <NoDefault />
        </Hints>
        <Documentation>The columns that are coordinates. The default is every numeric column of a table, or the positions of a point set.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="DistanceMatrix" label="Distance Matrix" command="SetDistanceMatrix" number_of_elements="1" default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool" />
        <Documentation>Whether the table is a distance matrix. By default, a symmetric table with a zero diagonal is taken to be one.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Diameter" label="Diameter" command="SetDiameter" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>Points at most this far apart are joined. If you give no diameter, one is chosen for you, and a warning reports it. Enter 0 to have it chosen.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Threads" label="Threads" command="SetThreads" number_of_elements="1" default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The number of threads. The default uses all cores. The result is the same for any number. 0 is the default.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Points">
        <Property name="Columns" />
        <Property name="DistanceMatrix" />
        <Property name="Diameter" />
      </PropertyGroup>
      <PropertyGroup label="Computation">
        <Property name="Threads" />
      </PropertyGroup>
      <!-- to here. -->

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSViews" label="DMS Views"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich.filters.ViewsFilter">
      <Documentation short_help="All that the views show, beyond the features."
                     long_help="Make the charts, the table of loops, the captions and the isosurface for the views. The macro DMS Show Diagram applies it.">
        What it shows is set in DMS Persistence.
      </Documentation>
      <OutputPort index="0" name="Diagram"/>
      <OutputPort index="1" name="Curve"/>
      <OutputPort index="2" name="Loops"/>
      <OutputPort index="3" name="Title"/>
      <OutputPort index="4" name="Caption"/>
      <OutputPort index="5" name="Births"/>
      <OutputPort index="6" name="Deaths"/>
      <OutputPort index="7" name="Picture"/>
      <OutputPort index="8" name="Surface"/>
      <OutputPort index="9" name="Isosurface"/>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet"/>
        </DataTypeDomain>
        <!-- The GUI would refuse to delete a filter if it saw that this one depends on it. -->
        <Hints><NoGUI/></Hints>
        <Documentation>The Diagram output of DMS Persistence.</Documentation>
      </InputProperty>
      <InputProperty name="Data" command="SetInputConnection" port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Hints><NoGUI/></Hints>
        <Documentation>The input of DMS Persistence.</Documentation>
      </InputProperty>

      <!-- scripts/descriptors writes from here -->
      <IntVectorProperty name="MarkedPairs" label="Marked Pairs" command="AddMarkedPair" number_of_elements="0" panel_visibility="advanced" clean_command="ClearMarkedPairs" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Marked Pairs" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>These pairs get a red cross, as the Selected Pairs do. Selecting features on the data sets it.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="MarkedPairsInfo" command="GetMarkedPairs" information_only="1" repeatable="1" number_of_elements="0" />
      <StringVectorProperty name="SeriesField" label="Series Field" command="SetSeriesField" number_of_elements="1" panel_visibility="advanced">
        <Documentation>The name of the array that Series Range describes.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="SeriesRange" label="Series Range" command="AddSeriesRange" number_of_elements="0" panel_visibility="advanced" clean_command="ClearSeriesRange" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Series Range" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>The lowest and the highest value of that array in all the time steps. The diagram's axes include this range, so they do not move while the series plays.</Documentation>
      </DoubleVectorProperty>
      <PropertyGroup label="Features">
        <Property name="MarkedPairs" />
        <Property name="SeriesField" />
        <Property name="SeriesRange" />
      </PropertyGroup>
      <!-- to here. -->

      <Hints>
        <OutputPort index="3" name="Title" type="text"/>
        <OutputPort index="4" name="Caption" type="text"/>
        <Representation view="XYChartView" type="ChartTextRepresentation" port="3"/>
        <Representation view="RenderView" type="TextSourceRepresentation" port="4"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSDiagramChart" label="DMS Diagram Chart"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich.filters.DiagramChartFilter">
      <Documentation short_help="A diagram as a table for a line chart."
                     long_help="Turn a diagram into one series per dimension, for a chart of your own.">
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

      <!-- scripts/descriptors writes from here -->
      <IntVectorProperty name="MarkedPairs" label="Marked Pairs" command="AddMarkedPair" number_of_elements="0" panel_visibility="advanced" clean_command="ClearMarkedPairs" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Marked Pairs" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>These pairs get a red cross, as the Selected Pairs do. Selecting features on the data sets it.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="MarkedPairsInfo" command="GetMarkedPairs" information_only="1" repeatable="1" number_of_elements="0" />
      <!-- to here. -->

      <Hints>
        <View type="XYChartView" port="0"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSSimplify" label="DMS Simplify"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich._paraview.hosted.SimplifyFilter">
      <Documentation short_help="Fill the small pits of a field and cut its small peaks."
                     long_help="Remove the minima and maxima of low persistence, and change nothing else.">
        Adds the array Simplified. No value moves by more than Min Persistence.
      </Documentation>

      <!-- scripts/descriptors writes from here -->
      <DoubleVectorProperty name="ThresholdRangeInfo" command="GetThresholdRange" information_only="1" number_of_elements="2" default_values="0 1" />
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet" />
        </DataTypeDomain>
        <InputArrayDomain name="any_array" attribute_type="any-except-field" />
        <InputArrayDomain name="scalar_array" attribute_type="any-except-field" number_of_components="1" optional="1" />
        <Documentation>A volume, image or mesh with a point or cell array.</Documentation>
      </InputProperty>
      <StringVectorProperty name="ScalarField" label="Scalar Field" command="SetInputArrayToProcess" number_of_elements="5" element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="any_array">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The array to compute on. The default is the active scalars, or the only scalar array. On a grid, cell data is placed at the cells' centres. On a mesh, it is averaged to the points.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Component" label="Component" command="SetComponent" number_of_elements="1" default_values="-2">
        <EnumerationDomain name="enum">
          <Entry value="-2" text="(scalar)" />
          <Entry value="-1" text="magnitude" />
          <Entry value="0" text="0" />
          <Entry value="1" text="1" />
          <Entry value="2" text="2" />
          <Entry value="3" text="3" />
          <Entry value="4" text="4" />
          <Entry value="5" text="5" />
          <Entry value="6" text="6" />
          <Entry value="7" text="7" />
          <Entry value="8" text="8" />
        </EnumerationDomain>
        <Documentation>The part of a vector or tensor array to use: 'magnitude', or the index of a component.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Connectivity" label="Connectivity" command="SetConnectivity" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="triangulation" />
          <Entry value="1" text="faces" />
          <Entry value="2" text="corners" />
        </EnumerationDomain>
        <Documentation>Which voxels of a grid count as neighbours. With the default triangulation, a voxel has 6 neighbours in 2D and 14 in 3D. With faces it has 4 or 6, and with corners 8 or 26, as in programs for cubical complexes.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Mask" label="Mask" command="SetMask" number_of_elements="1" default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>Leave out the vertices where this array is 0. NaN, blanked and invalid points are always left out.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="NoData" label="No Data" command="AddNoData" number_of_elements="0" panel_visibility="advanced" clean_command="ClearNoData" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="No Data" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>Leave out the vertices with this value, such as -9999. You can give several values.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Periodic" label="Periodic" command="SetPeriodic" number_of_elements="3" default_values="0 0 0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0 0 0" max="1 1 1" />
        <Documentation>The periodic axes of a grid, among x, y and z. Along a periodic axis, the last layer of vertices is a neighbour of the first. Enter 1 for each periodic axis, and 0 for the others.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Stitch" label="Stitch" command="SetStitch" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Join the cells of a mesh that touch without sharing their points. Coincident points are merged, and get the mean of their values. The gaps at hanging nodes are closed. Real cracks are closed too, as they look the same.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Extrema" label="Extrema" command="SetExtrema" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="both" />
          <Entry value="1" text="minima" />
          <Entry value="2" text="maxima" />
        </EnumerationDomain>
        <Documentation>The kind of extrema to remove. Removing a minimum fills its pit, and removing a maximum cuts off its peak.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="MinPersistence" label="Min Persistence" command="SetMinPersistence" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" max="1">
          <RequiredProperties>
            <Property name="ThresholdRangeInfo" function="Range" />
          </RequiredProperties>
        </DoubleRangeDomain>
        <Hints>
          <NoDefault />
        </Hints>
        <Documentation>Keep the features whose persistence is strictly above this, and those that never die. A negative threshold also keeps the pairs of zero persistence.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Relative" label="Relative" command="SetRelative" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Read each persistence threshold as a fraction of the field's range, so that 0.05 means 5%.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Threads" label="Threads" command="SetThreads" number_of_elements="1" default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The number of threads. The default uses all cores. The result is the same for any number. 0 is the default.</Documentation>
      </IntVectorProperty>
      <InputProperty name="Keep" port_index="1" command="AddInputConnection" clean_command="RemoveKeep" multiple_input="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet" />
        </DataTypeDomain>
        <Hints>
          <Optional />
        </Hints>
        <Documentation>In place of a threshold: the output Diagram of DMS Persistence, or a part of it. Where that filter has Selected Pairs, just those stay. Give a sublevel diagram for the minima, a superlevel one for the maxima, or both.</Documentation>
      </InputProperty>
      <PropertyGroup label="Field">
        <Property name="ScalarField" />
        <Property name="Component" />
        <Property name="Extrema" />
      </PropertyGroup>
      <PropertyGroup label="Threshold">
        <Property name="MinPersistence" />
        <Property name="Relative" />
      </PropertyGroup>
      <PropertyGroup label="Domain">
        <Property name="Connectivity" />
        <Property name="Mask" />
        <Property name="NoData" />
        <Property name="Periodic" />
        <Property name="Stitch" />
      </PropertyGroup>
      <PropertyGroup label="Computation">
        <Property name="Threads" />
      </PropertyGroup>
      <!-- to here. -->

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSSegment" label="DMS Segment"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich._paraview.hosted.SegmentFilter">
      <Documentation short_help="Divide a field into basins."
                     long_help="Give each vertex the number of its basin, with one basin for each minimum of high persistence.">
        Adds the array Basin. Basin 1 is the most persistent, and a masked vertex has 0. The outputs
        Basins and Walls are empty unless they are asked for. In a volume, Surfaces has a closed surface
        round each basin.
      </Documentation>
      <OutputPort index="0" name="Segmentation"/>
      <OutputPort index="1" name="Basins"/>
      <OutputPort index="2" name="Walls"/>
      <OutputPort index="3" name="Surfaces"/>

      <!-- scripts/descriptors writes from here -->
      <DoubleVectorProperty name="ThresholdRangeInfo" command="GetThresholdRange" information_only="1" number_of_elements="2" default_values="0 1" />
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet" />
        </DataTypeDomain>
        <InputArrayDomain name="any_array" attribute_type="any-except-field" />
        <InputArrayDomain name="scalar_array" attribute_type="any-except-field" number_of_components="1" optional="1" />
        <Documentation>A volume, image or mesh with a point or cell array.</Documentation>
      </InputProperty>
      <StringVectorProperty name="ScalarField" label="Scalar Field" command="SetInputArrayToProcess" number_of_elements="5" element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="any_array">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The array to compute on. The default is the active scalars, or the only scalar array. On a grid, cell data is placed at the cells' centres. On a mesh, it is averaged to the points.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Component" label="Component" command="SetComponent" number_of_elements="1" default_values="-2">
        <EnumerationDomain name="enum">
          <Entry value="-2" text="(scalar)" />
          <Entry value="-1" text="magnitude" />
          <Entry value="0" text="0" />
          <Entry value="1" text="1" />
          <Entry value="2" text="2" />
          <Entry value="3" text="3" />
          <Entry value="4" text="4" />
          <Entry value="5" text="5" />
          <Entry value="6" text="6" />
          <Entry value="7" text="7" />
          <Entry value="8" text="8" />
        </EnumerationDomain>
        <Documentation>The part of a vector or tensor array to use: 'magnitude', or the index of a component.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Connectivity" label="Connectivity" command="SetConnectivity" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="triangulation" />
          <Entry value="1" text="faces" />
          <Entry value="2" text="corners" />
        </EnumerationDomain>
        <Documentation>Which voxels of a grid count as neighbours. With the default triangulation, a voxel has 6 neighbours in 2D and 14 in 3D. With faces it has 4 or 6, and with corners 8 or 26, as in programs for cubical complexes.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Mask" label="Mask" command="SetMask" number_of_elements="1" default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>Leave out the vertices where this array is 0. NaN, blanked and invalid points are always left out.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="NoData" label="No Data" command="AddNoData" number_of_elements="0" panel_visibility="advanced" clean_command="ClearNoData" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="No Data" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>Leave out the vertices with this value, such as -9999. You can give several values.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Periodic" label="Periodic" command="SetPeriodic" number_of_elements="3" default_values="0 0 0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0 0 0" max="1 1 1" />
        <Documentation>The periodic axes of a grid, among x, y and z. Along a periodic axis, the last layer of vertices is a neighbour of the first. Enter 1 for each periodic axis, and 0 for the others.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Stitch" label="Stitch" command="SetStitch" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Join the cells of a mesh that touch without sharing their points. Coincident points are merged, and get the mean of their values. The gaps at hanging nodes are closed. Real cracks are closed too, as they look the same.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Weights" label="Weights" command="SetWeights" number_of_elements="1" default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>An array that multiplies each vertex's length, area or volume. On a globe, give the cosine of the latitude.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Superlevel" label="Superlevel" command="SetSuperlevel" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Sweep from high to low values. Use it when the features are bright or dense.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="MinPersistence" label="Min Persistence" command="SetMinPersistence" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" max="1">
          <RequiredProperties>
            <Property name="ThresholdRangeInfo" function="Range" />
          </RequiredProperties>
        </DoubleRangeDomain>
        <Hints>
          <NoDefault />
        </Hints>
        <Documentation>Keep the features whose persistence is strictly above this, and those that never die. A negative threshold also keeps the pairs of zero persistence.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Relative" label="Relative" command="SetRelative" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Read each persistence threshold as a fraction of the field's range, so that 0.05 means 5%.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Level" label="Level" command="AddLevel" number_of_elements="0" clean_command="ClearLevel" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Level" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>The value at which the features end. Higher values, or lower ones for superlevel sets, are the background. The background gets the label 0 and no lines. Enter one value, or leave the list empty.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="MinSize" label="Min Size" command="SetMinSize" number_of_elements="1" default_values="0">
        <IntRangeDomain name="range" min="0" />
        <Documentation>Keep an extremum only if its region has at least this many vertices. If a level is set, only the part of the region within that level counts.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Basins" label="Basins" command="SetBasins" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Fill the output Basins: a point for each basin, with its size, mean and centroid, and a line between every two basins that touch.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Walls" label="Walls" command="SetWalls" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Fill the output Walls: the surfaces between basins.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="LabelCells" label="Label Cells" command="SetLabelCells" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Give Basin as cell data, so that a Threshold filter loses no cell. A cell gets the basin of its lowest corner, or of its highest with Superlevel.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Surfaces" label="Surfaces" command="SetSurfaces" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool" />
        <Documentation>In a volume, fill the output Surfaces with a closed surface round each basin. Set Level to cut the surfaces there; without it, the basins fill the whole volume.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="MaxSurfaces" label="Max Surfaces" command="SetMaxSurfaces" number_of_elements="1" default_values="100">
        <IntRangeDomain name="range" min="0" />
        <Documentation>Make surfaces for at most this many basins. The most persistent are chosen. 0 means no limit.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Threads" label="Threads" command="SetThreads" number_of_elements="1" default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The number of threads. The default uses all cores. The result is the same for any number. 0 is the default.</Documentation>
      </IntVectorProperty>
      <InputProperty name="Keep" port_index="1" command="SetInputConnection" null_on_empty="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet" />
        </DataTypeDomain>
        <Hints>
          <Optional />
        </Hints>
        <Documentation>In place of a threshold: the output Diagram of DMS Persistence, or a part of it. Where that filter has Selected Pairs, just those stay.</Documentation>
      </InputProperty>
      <PropertyGroup label="Field">
        <Property name="ScalarField" />
        <Property name="Component" />
        <Property name="Superlevel" />
      </PropertyGroup>
      <PropertyGroup label="Threshold">
        <Property name="MinPersistence" />
        <Property name="Relative" />
        <Property name="Level" />
        <Property name="MinSize" />
      </PropertyGroup>
      <PropertyGroup label="Features">
        <Property name="Basins" />
        <Property name="Walls" />
        <Property name="LabelCells" />
        <Property name="Surfaces" />
        <Property name="MaxSurfaces" />
      </PropertyGroup>
      <PropertyGroup label="Domain">
        <Property name="Connectivity" />
        <Property name="Mask" />
        <Property name="NoData" />
        <Property name="Periodic" />
        <Property name="Stitch" />
        <Property name="Weights" />
      </PropertyGroup>
      <PropertyGroup label="Computation">
        <Property name="Threads" />
      </PropertyGroup>
      <!-- to here. -->

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
        <!-- It gets a spreadsheet view, once it is asked for. -->
        <View type="None" port="1"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSSkeleton" label="DMS Skeleton"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich._paraview.hosted.SkeletonFilter">
      <Documentation short_help="The ridges or valley lines of a field."
                     long_help="Trace the valley lines of a field, or with Superlevel its ridges: filaments, vessels, bonds or walls.">
        In the output Lines, lines run from each saddle above the persistence threshold to the extrema above that threshold. The output Critical Points has those saddles and extrema.
      </Documentation>
      <OutputPort index="0" name="Lines"/>
      <OutputPort index="1" name="Critical Points"/>

      <!-- scripts/descriptors writes from here -->
      <DoubleVectorProperty name="ThresholdRangeInfo" command="GetThresholdRange" information_only="1" number_of_elements="2" default_values="0 1" />
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet" />
        </DataTypeDomain>
        <InputArrayDomain name="any_array" attribute_type="any-except-field" />
        <InputArrayDomain name="scalar_array" attribute_type="any-except-field" number_of_components="1" optional="1" />
        <Documentation>A volume, image or mesh with a point or cell array.</Documentation>
      </InputProperty>
      <StringVectorProperty name="ScalarField" label="Scalar Field" command="SetInputArrayToProcess" number_of_elements="5" element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="any_array">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The array to compute on. The default is the active scalars, or the only scalar array. On a grid, cell data is placed at the cells' centres. On a mesh, it is averaged to the points.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Component" label="Component" command="SetComponent" number_of_elements="1" default_values="-2">
        <EnumerationDomain name="enum">
          <Entry value="-2" text="(scalar)" />
          <Entry value="-1" text="magnitude" />
          <Entry value="0" text="0" />
          <Entry value="1" text="1" />
          <Entry value="2" text="2" />
          <Entry value="3" text="3" />
          <Entry value="4" text="4" />
          <Entry value="5" text="5" />
          <Entry value="6" text="6" />
          <Entry value="7" text="7" />
          <Entry value="8" text="8" />
        </EnumerationDomain>
        <Documentation>The part of a vector or tensor array to use: 'magnitude', or the index of a component.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Connectivity" label="Connectivity" command="SetConnectivity" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="triangulation" />
          <Entry value="1" text="faces" />
          <Entry value="2" text="corners" />
        </EnumerationDomain>
        <Documentation>Which voxels of a grid count as neighbours. With the default triangulation, a voxel has 6 neighbours in 2D and 14 in 3D. With faces it has 4 or 6, and with corners 8 or 26, as in programs for cubical complexes.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Mask" label="Mask" command="SetMask" number_of_elements="1" default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>Leave out the vertices where this array is 0. NaN, blanked and invalid points are always left out.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="NoData" label="No Data" command="AddNoData" number_of_elements="0" panel_visibility="advanced" clean_command="ClearNoData" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="No Data" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>Leave out the vertices with this value, such as -9999. You can give several values.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Periodic" label="Periodic" command="SetPeriodic" number_of_elements="3" default_values="0 0 0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0 0 0" max="1 1 1" />
        <Documentation>The periodic axes of a grid, among x, y and z. Along a periodic axis, the last layer of vertices is a neighbour of the first. Enter 1 for each periodic axis, and 0 for the others.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Stitch" label="Stitch" command="SetStitch" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Join the cells of a mesh that touch without sharing their points. Coincident points are merged, and get the mean of their values. The gaps at hanging nodes are closed. Real cracks are closed too, as they look the same.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="MinPersistence" label="Min Persistence" command="SetMinPersistence" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" max="1">
          <RequiredProperties>
            <Property name="ThresholdRangeInfo" function="Range" />
          </RequiredProperties>
        </DoubleRangeDomain>
        <Hints>
          <NoDefault />
        </Hints>
        <Documentation>Keep the features whose persistence is strictly above this, and those that never die. A negative threshold also keeps the pairs of zero persistence.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Relative" label="Relative" command="SetRelative" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Read each persistence threshold as a fraction of the field's range, so that 0.05 means 5%.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="SuggestThreshold" label="Suggest Threshold" command="SetSuggestThreshold" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>While Min Persistence is 0, use a threshold that keeps only the features that stand out. A filter that is made from the menu starts with this on.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="SuggestedThreshold" label="Suggested" command="GetSuggestedThreshold" information_only="1" number_of_elements="1" default_values="0" panel_visibility="default">
        <Documentation>After Apply, the threshold that is suggested. For more lines, give Min Persistence a lower value.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Superlevel" label="Superlevel" command="SetSuperlevel" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Sweep from high to low values. Use it when the features are bright or dense.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Level" label="Level" command="AddLevel" number_of_elements="0" clean_command="ClearLevel" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Level" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>The value at which the features end. Higher values, or lower ones for superlevel sets, are the background. The background gets the label 0 and no lines. Enter one value, or leave the list empty.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="MinSize" label="Min Size" command="SetMinSize" number_of_elements="1" default_values="0">
        <IntRangeDomain name="range" min="0" />
        <Documentation>Keep an extremum only if its region has at least this many vertices. If a level is set, only the part of the region within that level counts.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Smooth" label="Smooth" command="SetSmooth" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Smooth the staircase out of the lines that are drawn. A point moves by at most half a voxel along each axis. On a mesh, it moves by at most half its shortest edge.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Threads" label="Threads" command="SetThreads" number_of_elements="1" default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The number of threads. The default uses all cores. The result is the same for any number. 0 is the default.</Documentation>
      </IntVectorProperty>
      <InputProperty name="Keep" port_index="1" command="SetInputConnection" null_on_empty="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet" />
        </DataTypeDomain>
        <Hints>
          <Optional />
        </Hints>
        <Documentation>In place of a threshold: the output Diagram of DMS Persistence, or a part of it. Where that filter has Selected Pairs, just those stay.</Documentation>
      </InputProperty>
      <PropertyGroup label="Field">
        <Property name="ScalarField" />
        <Property name="Component" />
        <Property name="Superlevel" />
      </PropertyGroup>
      <PropertyGroup label="Threshold">
        <Property name="MinPersistence" />
        <Property name="Relative" />
        <Property name="SuggestThreshold" />
        <Property name="SuggestedThreshold" />
        <Property name="Level" />
        <Property name="MinSize" />
      </PropertyGroup>
      <PropertyGroup label="Features">
        <Property name="Smooth" />
      </PropertyGroup>
      <PropertyGroup label="Domain">
        <Property name="Connectivity" />
        <Property name="Mask" />
        <Property name="NoData" />
        <Property name="Periodic" />
        <Property name="Stitch" />
      </PropertyGroup>
      <PropertyGroup label="Computation">
        <Property name="Threads" />
      </PropertyGroup>
      <!-- to here. -->

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSMergeTree" label="DMS Merge Tree"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich._paraview.hosted.MergeTreeFilter">
      <Documentation short_help="How the components of a field nest."
                     long_help="Compute which components of the sublevel or superlevel sets join, and at what value.">
        The output Tree is drawn in the data. Flat is the same tree in a plane, with the field's value as the height. Segmentation is the data,
        with each vertex's arc as the array SegmentationId, and that arc's type as RegionType.
      </Documentation>
      <OutputPort index="0" name="Tree"/>
      <OutputPort index="1" name="Flat"/>
      <OutputPort index="2" name="Segmentation"/>

      <!-- scripts/descriptors writes from here -->
      <DoubleVectorProperty name="ThresholdRangeInfo" command="GetThresholdRange" information_only="1" number_of_elements="2" default_values="0 1" />
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet" />
        </DataTypeDomain>
        <InputArrayDomain name="any_array" attribute_type="any-except-field" />
        <InputArrayDomain name="scalar_array" attribute_type="any-except-field" number_of_components="1" optional="1" />
        <Documentation>A volume, image or mesh with a point or cell array.</Documentation>
      </InputProperty>
      <StringVectorProperty name="ScalarField" label="Scalar Field" command="SetInputArrayToProcess" number_of_elements="5" element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="any_array">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The array to compute on. The default is the active scalars, or the only scalar array. On a grid, cell data is placed at the cells' centres. On a mesh, it is averaged to the points.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Component" label="Component" command="SetComponent" number_of_elements="1" default_values="-2">
        <EnumerationDomain name="enum">
          <Entry value="-2" text="(scalar)" />
          <Entry value="-1" text="magnitude" />
          <Entry value="0" text="0" />
          <Entry value="1" text="1" />
          <Entry value="2" text="2" />
          <Entry value="3" text="3" />
          <Entry value="4" text="4" />
          <Entry value="5" text="5" />
          <Entry value="6" text="6" />
          <Entry value="7" text="7" />
          <Entry value="8" text="8" />
        </EnumerationDomain>
        <Documentation>The part of a vector or tensor array to use: 'magnitude', or the index of a component.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Connectivity" label="Connectivity" command="SetConnectivity" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="triangulation" />
          <Entry value="1" text="faces" />
          <Entry value="2" text="corners" />
        </EnumerationDomain>
        <Documentation>Which voxels of a grid count as neighbours. With the default triangulation, a voxel has 6 neighbours in 2D and 14 in 3D. With faces it has 4 or 6, and with corners 8 or 26, as in programs for cubical complexes.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Mask" label="Mask" command="SetMask" number_of_elements="1" default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>Leave out the vertices where this array is 0. NaN, blanked and invalid points are always left out.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="NoData" label="No Data" command="AddNoData" number_of_elements="0" panel_visibility="advanced" clean_command="ClearNoData" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="No Data" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>Leave out the vertices with this value, such as -9999. You can give several values.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Periodic" label="Periodic" command="SetPeriodic" number_of_elements="3" default_values="0 0 0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0 0 0" max="1 1 1" />
        <Documentation>The periodic axes of a grid, among x, y and z. Along a periodic axis, the last layer of vertices is a neighbour of the first. Enter 1 for each periodic axis, and 0 for the others.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Stitch" label="Stitch" command="SetStitch" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Join the cells of a mesh that touch without sharing their points. Coincident points are merged, and get the mean of their values. The gaps at hanging nodes are closed. Real cracks are closed too, as they look the same.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Weights" label="Weights" command="SetWeights" number_of_elements="1" default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>An array that multiplies each vertex's length, area or volume. On a globe, give the cosine of the latitude.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Superlevel" label="Superlevel" command="SetSuperlevel" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Sweep from high to low values. Use it when the features are bright or dense.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="MinPersistence" label="Min Persistence" command="SetMinPersistence" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" max="1">
          <RequiredProperties>
            <Property name="ThresholdRangeInfo" function="Range" />
          </RequiredProperties>
        </DoubleRangeDomain>
        <Hints>
          <NoDefault />
        </Hints>
        <Documentation>Keep the features whose persistence is strictly above this, and those that never die. A negative threshold also keeps the pairs of zero persistence.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Relative" label="Relative" command="SetRelative" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Read each persistence threshold as a fraction of the field's range, so that 0.05 means 5%.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Level" label="Level" command="AddLevel" number_of_elements="0" clean_command="ClearLevel" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Level" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>The value at which the features end. Higher values, or lower ones for superlevel sets, are the background. The background gets the label 0 and no lines. Enter one value, or leave the list empty.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="MinSize" label="Min Size" command="SetMinSize" number_of_elements="1" default_values="0">
        <IntRangeDomain name="range" min="0" />
        <Documentation>Keep an extremum only if its region has at least this many vertices. If a level is set, only the part of the region within that level counts.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Threads" label="Threads" command="SetThreads" number_of_elements="1" default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The number of threads. The default uses all cores. The result is the same for any number. 0 is the default.</Documentation>
      </IntVectorProperty>
      <InputProperty name="Keep" port_index="1" command="SetInputConnection" null_on_empty="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet" />
        </DataTypeDomain>
        <Hints>
          <Optional />
        </Hints>
        <Documentation>In place of a threshold: the output Diagram of DMS Persistence, or a part of it. Where that filter has Selected Pairs, just those stay.</Documentation>
      </InputProperty>
      <PropertyGroup label="Field">
        <Property name="ScalarField" />
        <Property name="Component" />
        <Property name="Superlevel" />
      </PropertyGroup>
      <PropertyGroup label="Threshold">
        <Property name="MinPersistence" />
        <Property name="Relative" />
        <Property name="Level" />
        <Property name="MinSize" />
      </PropertyGroup>
      <PropertyGroup label="Domain">
        <Property name="Connectivity" />
        <Property name="Mask" />
        <Property name="NoData" />
        <Property name="Periodic" />
        <Property name="Stitch" />
        <Property name="Weights" />
      </PropertyGroup>
      <PropertyGroup label="Computation">
        <Property name="Threads" />
      </PropertyGroup>
      <!-- to here. -->

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
        <!-- It is not in the data's space, and gets a view of its own. -->
        <View type="None" port="1"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSTrack" label="DMS Track"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich._paraview.hosted.TrackFilter">
      <Documentation short_help="Follow the basins of a field through time."
                     long_help="Follow each basin through all the time steps.">
        The output Tracks has the paths of the extrema, and Counts a row for each step. Step is the
        current step, with each basin's track as the array Track. Surfaces has that step's basins in a
        volume, and Extrema marks where each track is at that step.
      </Documentation>
      <OutputPort index="0" name="Tracks"/>
      <OutputPort index="1" name="Counts"/>
      <OutputPort index="2" name="Step"/>
      <OutputPort index="3" name="Surfaces"/>
      <OutputPort index="4" name="Extrema"/>

      <!-- scripts/descriptors writes from here -->
      <DoubleVectorProperty name="ThresholdRangeInfo" command="GetThresholdRange" information_only="1" number_of_elements="2" default_values="0 1" />
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet" />
        </DataTypeDomain>
        <InputArrayDomain name="any_array" attribute_type="any-except-field" />
        <InputArrayDomain name="scalar_array" attribute_type="any-except-field" number_of_components="1" optional="1" />
        <Documentation>A volume, image or mesh with a point or cell array.</Documentation>
      </InputProperty>
      <StringVectorProperty name="ScalarField" label="Scalar Field" command="SetInputArrayToProcess" number_of_elements="5" element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="any_array">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The array to compute on. The default is the active scalars, or the only scalar array. On a grid, cell data is placed at the cells' centres. On a mesh, it is averaged to the points.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Component" label="Component" command="SetComponent" number_of_elements="1" default_values="-2">
        <EnumerationDomain name="enum">
          <Entry value="-2" text="(scalar)" />
          <Entry value="-1" text="magnitude" />
          <Entry value="0" text="0" />
          <Entry value="1" text="1" />
          <Entry value="2" text="2" />
          <Entry value="3" text="3" />
          <Entry value="4" text="4" />
          <Entry value="5" text="5" />
          <Entry value="6" text="6" />
          <Entry value="7" text="7" />
          <Entry value="8" text="8" />
        </EnumerationDomain>
        <Documentation>The part of a vector or tensor array to use: 'magnitude', or the index of a component.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Connectivity" label="Connectivity" command="SetConnectivity" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="triangulation" />
          <Entry value="1" text="faces" />
          <Entry value="2" text="corners" />
        </EnumerationDomain>
        <Documentation>Which voxels of a grid count as neighbours. With the default triangulation, a voxel has 6 neighbours in 2D and 14 in 3D. With faces it has 4 or 6, and with corners 8 or 26, as in programs for cubical complexes.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Mask" label="Mask" command="SetMask" number_of_elements="1" default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>Leave out the vertices where this array is 0. NaN, blanked and invalid points are always left out.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="NoData" label="No Data" command="AddNoData" number_of_elements="0" panel_visibility="advanced" clean_command="ClearNoData" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="No Data" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>Leave out the vertices with this value, such as -9999. You can give several values.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Periodic" label="Periodic" command="SetPeriodic" number_of_elements="3" default_values="0 0 0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0 0 0" max="1 1 1" />
        <Documentation>The periodic axes of a grid, among x, y and z. Along a periodic axis, the last layer of vertices is a neighbour of the first. Enter 1 for each periodic axis, and 0 for the others.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Stitch" label="Stitch" command="SetStitch" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Join the cells of a mesh that touch without sharing their points. Coincident points are merged, and get the mean of their values. The gaps at hanging nodes are closed. Real cracks are closed too, as they look the same.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Weights" label="Weights" command="SetWeights" number_of_elements="1" default_values="None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalar_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>An array that multiplies each vertex's length, area or volume. On a globe, give the cosine of the latitude.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Superlevel" label="Superlevel" command="SetSuperlevel" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Sweep from high to low values. Use it when the features are bright or dense.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="MinPersistence" label="Min Persistence" command="SetMinPersistence" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" max="1">
          <RequiredProperties>
            <Property name="ThresholdRangeInfo" function="Range" />
          </RequiredProperties>
        </DoubleRangeDomain>
        <Hints>
          <NoDefault />
        </Hints>
        <Documentation>Keep the features whose persistence is strictly above this, and those that never die. A negative threshold also keeps the pairs of zero persistence.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Relative" label="Relative" command="SetRelative" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Read each persistence threshold as a fraction of the field's range, so that 0.05 means 5%.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Level" label="Level" command="AddLevel" number_of_elements="0" clean_command="ClearLevel" repeat_command="1" number_of_elements_per_command="1">
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Level" />
          </ShowComponentLabels>
          <WidgetHeight number_of_rows="2" />
        </Hints>
        <Documentation>The value at which the features end. Higher values, or lower ones for superlevel sets, are the background. The background gets the label 0 and no lines. Enter one value, or leave the list empty.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="MinSize" label="Min Size" command="SetMinSize" number_of_elements="1" default_values="0">
        <IntRangeDomain name="range" min="0" />
        <Documentation>Keep an extremum only if its region has at least this many vertices. If a level is set, only the part of the region within that level counts.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="MergesAndSplits" label="Merges And Splits" command="SetMergesAndSplits" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool" />
        <Documentation>Also draw a line for each merge and each split. Those join different features, so they do not show motion. A filter that is made from the menu starts without them.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Surfaces" label="Surfaces" command="SetSurfaces" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool" />
        <Documentation>In a volume, fill the output Surfaces with a closed surface round each basin. Set Level to cut the surfaces there; without it, the basins fill the whole volume.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="MaxSurfaces" label="Max Surfaces" command="SetMaxSurfaces" number_of_elements="1" default_values="100">
        <IntRangeDomain name="range" min="0" />
        <Documentation>Make surfaces for at most this many basins. The most persistent are chosen. 0 means no limit.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Threads" label="Threads" command="SetThreads" number_of_elements="1" default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The number of threads. The default uses all cores. The result is the same for any number. 0 is the default.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Field">
        <Property name="ScalarField" />
        <Property name="Component" />
        <Property name="Superlevel" />
      </PropertyGroup>
      <PropertyGroup label="Threshold">
        <Property name="MinPersistence" />
        <Property name="Relative" />
        <Property name="Level" />
        <Property name="MinSize" />
      </PropertyGroup>
      <PropertyGroup label="Features">
        <Property name="MergesAndSplits" />
        <Property name="Surfaces" />
        <Property name="MaxSurfaces" />
      </PropertyGroup>
      <PropertyGroup label="Domain">
        <Property name="Connectivity" />
        <Property name="Mask" />
        <Property name="NoData" />
        <Property name="Periodic" />
        <Property name="Stitch" />
        <Property name="Weights" />
      </PropertyGroup>
      <PropertyGroup label="Computation">
        <Property name="Threads" />
      </PropertyGroup>
      <!-- to here. -->

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
        <View type="XYChartView" port="1"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSCompare" label="DMS Compare"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich._paraview.hosted.CompareFilter">
      <Documentation short_help="The distance between two diagrams, and which pair is which."
                     long_help="Match the pairs of two diagrams with one another or with the diagonal, as cheaply as possible.">
        The output Matching has a line for each match, with its Cost. Chart has the same matches as a table for a line chart, and Distance has the Wasserstein or the bottleneck distance.
      </Documentation>
      <OutputPort index="0" name="Matching"/>
      <OutputPort index="1" name="Chart"/>
      <OutputPort index="2" name="Distance"/>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet"/>
        </DataTypeDomain>
        <Documentation>The Diagram output of DMS Persistence, a part of it, or a saved diagram.</Documentation>
      </InputProperty>
      <InputProperty name="Other" command="SetInputConnection" port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet"/>
        </DataTypeDomain>
        <Documentation>The diagram to compare it with.</Documentation>
      </InputProperty>

      <!-- scripts/descriptors writes from here -->
      <IntVectorProperty name="Dimension" label="Dimension" command="SetDimension" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="0: components" />
          <Entry value="1" text="1: loops" />
          <Entry value="2" text="2: cavities" />
          <Entry value="3" text="3: closed volumes" />
        </EnumerationDomain>
        <Documentation>The dimension whose pairs are matched.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="P" label="P" command="SetP" number_of_elements="1" default_values="2">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>The order of the Wasserstein distance. It must be at least 1.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Bottleneck" label="Bottleneck" command="SetBottleneck" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Give the bottleneck distance, which is the cost of the longest line, and ignore P.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="EmbedInDomain" label="Embed In Domain" command="SetEmbedInDomain" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Draw the lines in the data, from each feature to its partner. A component is at its birth point, and a loop or a void at its death point, if it has one.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Threads" label="Threads" command="SetThreads" number_of_elements="1" default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The number of threads. The default uses all cores. The result is the same for any number. 0 is the default.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Diagram">
        <Property name="Dimension" />
        <Property name="P" />
        <Property name="Bottleneck" />
        <Property name="EmbedInDomain" />
      </PropertyGroup>
      <PropertyGroup label="Computation">
        <Property name="Threads" />
      </PropertyGroup>
      <!-- to here. -->

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
        <Visibility replace_input="0"/>
        <View type="XYChartView" port="1"/>
        <OutputPort index="2" name="Distance" type="text"/>
        <Representation view="RenderView" type="TextSourceRepresentation" port="2"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSPersistenceCurve" label="DMS Persistence Curve"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich.filters.PersistenceCurveFilter">
      <Documentation short_help="How many pairs each threshold keeps."
                     long_help="Count the pairs above each threshold, for a chart of your own.">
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
                     long_help="Place the birth and death points of the pairs on the data.">
        It shows the pairs that the Feature Threshold and the Selected Pairs of DMS Persistence choose.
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

      <!-- scripts/descriptors writes from here -->
      <IntVectorProperty name="Ends" label="Ends" command="SetEnds" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="both" />
          <Entry value="1" text="births" />
          <Entry value="2" text="deaths" />
        </EnumerationDomain>
        <Documentation>Which points of each pair to give.</Documentation>
      </IntVectorProperty>
      <!-- to here. -->

      <Hints>
        <ShowInMenu category="Morse Sandwich"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DMSPairTable" label="DMS Pair Table"
                 si_class="vtkSIPythonSourceProxy" class="morse_sandwich._paraview.hosted.PairTableFilter">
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
        <!-- ParaView would split the active view, which may be a chart. -->
        <View type="None" port="0"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>

  <!-- On several ranks ParaView has no writer of .vtp, though the first rank holds our outputs. -->
  <ProxyGroup name="writers">
    <PSWriterProxy name="DMSGatheredPolyDataWriter" label="DMS Gathered Poly Data Writer"
                   class="vtkParallelSerialWriter" file_name_method="SetFileName" parallel_only="1">
      <Documentation>Gathers polydata on the first rank, and writes it as one .vtp file.</Documentation>
      <InputProperty name="Input" command="SetInputConnection" panel_visibility="never">
        <DataTypeDomain name="input_type" composite_data_supported="0">
          <DataType value="vtkPolyData"/>
        </DataTypeDomain>
      </InputProperty>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            panel_visibility="never"/>
      <SubProxy>
        <Proxy name="Writer" class="vtkXMLPolyDataWriter">
          <IntVectorProperty name="DataMode" command="SetDataMode" number_of_elements="1"
                             default_values="1">
            <EnumerationDomain name="enum">
              <Entry value="0" text="Ascii"/>
              <Entry value="1" text="Binary"/>
              <Entry value="2" text="Appended"/>
            </EnumerationDomain>
          </IntVectorProperty>
        </Proxy>
        <ExposedProperties>
          <Property name="DataMode"/>
        </ExposedProperties>
      </SubProxy>
      <SubProxy>
        <Proxy name="PostGatherHelper" class="vtkAppendPolyData"/>
      </SubProxy>
      <Hints>
        <WriterFactory extensions="vtp" file_description="VTK PolyData Files, from all ranks"/>
      </Hints>
    </PSWriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
