return Benchmarks.Suite.Run(args);
