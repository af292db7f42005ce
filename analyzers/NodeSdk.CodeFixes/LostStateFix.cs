using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace NodeSdk.CodeFixes;

/// <summary>Lets JSON restore a port's type: by changing the type if that will do, and otherwise by giving it a converter.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class LostStateFix : CodeFixProvider
{
    /// <summary>The most changes that one fix makes.</summary>
    private const int MaxSteps = 50;

    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [Loss.Code];

    /// <summary>Offers no "fix all", since one fix already mends every port of its type.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            foreach (CodeAction action in await SuggestAsync(context.Document, diagnostic, context.CancellationToken).ConfigureAwait(false))
            {
                context.RegisterCodeFix(action, diagnostic);
            }
        }
    }

    private static async Task<List<CodeAction>> SuggestAsync(Document document, Diagnostic diagnostic, CancellationToken cancellationToken)
    {
        if (await Loss.ReadAsync(document.Project, diagnostic, cancellationToken).ConfigureAwait(false) is not { } loss)
        {
            return [];
        }

        List<CodeAction> actions = [];
        if (loss.IsOwn)
        {
            WatchedPort port = await WatchedPort.CreateAsync(document, diagnostic, cancellationToken).ConfigureAwait(false);
            foreach (Repair repair in TypeRepairs.For(loss))
            {
                if (await CompleteAsync(port, repair, cancellationToken).ConfigureAwait(false) is { } solution)
                {
                    actions.Add(CodeAction.Create(repair.Title, _ => Task.FromResult(solution), repair.Title));
                }
            }
        }

        return actions.Count > 0 ? actions : [.. ConverterActions.For(document, diagnostic.Location, loss, cancellationToken)];
    }

    /// <summary>
    /// Makes a repair, and then those that the port still needs, since the analyzer names only one loss at a time. Returns null if a
    /// type that was changed still has a loss, or if the changes break the code.
    /// </summary>
    private static async Task<Solution?> CompleteAsync(WatchedPort port, Repair chosen, CancellationToken cancellationToken)
    {
        Solution solution = port.Solution;
        HashSet<string> changedTypes = [];
        Loss? loss = await port.FindLossAsync(solution, cancellationToken).ConfigureAwait(false);
        for (int step = 0; step < MaxSteps && loss is not null; step++)
        {
            Repair[] repairs = [.. TypeRepairs.For(loss).OrderByDescending(repair => repair.Kind == chosen.Kind)];
            if (repairs.Length == 0)
            {
                break;
            }

            changedTypes.Add(loss.Type.ToDisplayString());
            solution = await repairs[0].ApplyAsync(cancellationToken).ConfigureAwait(false);
            loss = await port.FindLossAsync(solution, cancellationToken).ConfigureAwait(false);
        }

        bool isRestored = changedTypes.Count > 0 && (loss is null || !changedTypes.Contains(loss.Type.ToDisplayString()));
        return isRestored && !await port.HasNewFaultsAsync(solution, cancellationToken).ConfigureAwait(false) ? solution : null;
    }
}
