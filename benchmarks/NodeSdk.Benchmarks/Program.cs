using Benchmarks;

return args switch
{
    ["heap"] => await Heap.ReportAsync(),
    ["chart", string report, string svg] => Chart.Draw(report, svg),
    _ => Suite.Run(args),
};
