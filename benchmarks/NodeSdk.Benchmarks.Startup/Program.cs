#if EMPTY
Console.WriteLine(args.Length);
#else
Console.WriteLine((await new Benchmarks.ChainGraph().RunAsync(new(args.Length))).Outputs.Value);
#endif
