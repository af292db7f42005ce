using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Hosting;

/// <summary>Combines the application's hooks with those of the active extensions.</summary>
internal static class HookCombiner
{
    /// <summary>Returns hooks that call the application's first, and then each extension's in order.</summary>
    public static GraphHooks? Combine(GraphHooks? applicationHooks, Activation[] extensions)
    {
        GraphHooks? combined = applicationHooks;
        foreach (Activation extension in extensions)
        {
            foreach (GraphHooks hooks in extension.Extension.Contributions.Hooks)
            {
                combined = new GraphHooks
                {
                    BeforeNode = combined?.BeforeNode + WhileActive(extension, hooks.BeforeNode),
                    OnError = combined?.OnError + WhileActive(extension, hooks.OnError),
                    OnCompleted = CallBoth(combined?.OnCompleted, WhileActive(extension, hooks.OnCompleted)),
                };
            }
        }

        return combined;
    }

    /// <summary>
    /// Wraps a hook so that it does nothing once its extension is withdrawn. A run that began earlier still holds the hook.
    /// </summary>
    private static Action<T>? WhileActive<T>(Activation extension, Action<T>? hook)
    {
        if (hook is null)
        {
            return null;
        }

        return extension.WithExtensionInErrors<T>("hook", argument =>
        {
            if (!extension.IsWithdrawn)
            {
                hook(argument);
            }
        });
    }

    /// <summary>Calls the second hook even if the first throws. A hook for the end of a run has nothing left to prevent.</summary>
    private static Action<RunResult>? CallBoth(Action<RunResult>? first, Action<RunResult>? second)
    {
        if (first is null || second is null)
        {
            return first ?? second;
        }

        return result =>
        {
            try
            {
                first(result);
            }
            finally
            {
                second(result);
            }
        };
    }
}
