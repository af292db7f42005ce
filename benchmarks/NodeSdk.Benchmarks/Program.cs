using Benchmarks;

return args is ["heap"] ? await Heap.ReportAsync() : Suite.Run(args);
