// These tests pack, restore, build and publish real projects.
[assembly: AssemblyTrait("Speed", "Slow")]
