using System.Reflection;
using NodeSdk.Hosting.Tests.Postgres;
using Xunit.Abstractions;
using Xunit.Sdk;

[assembly: TestFramework("NodeSdk.Hosting.Tests.Postgres." + nameof(SkipWithoutPostgres), "NodeSdk.Hosting.Tests")]

// Several of these tests spend a minute waiting.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]

namespace NodeSdk.Hosting.Tests.Postgres;

/// <summary>
/// Skips the tests of this namespace where PostgreSQL is not installed, unless REQUIRE_POSTGRES is set. An attribute on the tests cannot
/// do this, since most of them are inherited.
/// </summary>
public sealed class SkipWithoutPostgres(IMessageSink sink) : XunitTestFramework(sink)
{
    protected override ITestFrameworkDiscoverer CreateDiscoverer(IAssemblyInfo assemblyInfo) =>
        new Discoverer(assemblyInfo, SourceInformationProvider, DiagnosticMessageSink);

    private sealed class Discoverer(IAssemblyInfo assembly, ISourceInformationProvider sources, IMessageSink sink)
        : XunitTestFrameworkDiscoverer(assembly, sources, sink)
    {
        private static readonly bool Skips =
            PostgresServer.Programs is null && Environment.GetEnvironmentVariable("REQUIRE_POSTGRES") is null;

        protected override bool FindTestsForMethod(
            ITestMethod test,
            bool includeSourceInformation,
            IMessageBus bus,
            ITestFrameworkDiscoveryOptions options
        )
        {
            if (!Skips || !NeedsPostgres(test))
            {
                return base.FindTestsForMethod(test, includeSourceInformation, bus, options);
            }

            var skipped = new XunitSkippedDataRowTestCase(
                DiagnosticMessageSink,
                options.MethodDisplayOrDefault(),
                options.MethodDisplayOptionsOrDefault(),
                test,
                "PostgreSQL is not installed."
            );
            return ReportDiscoveredTestCase(skipped, includeSourceInformation, bus);
        }

        private static bool NeedsPostgres(ITestMethod test) =>
            test.TestClass.Class.ToRuntimeType().Namespace == typeof(PostgresServer).Namespace
            && test.Method.ToRuntimeMethod().GetCustomAttribute<FactAttribute>() is not null;
    }
}
