using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Running;

/// <summary>
/// Explains why parameters did not bind. A binder only answers yes or no, which keeps it small and fast, so the reasons are found here
/// from the schema.
/// </summary>
internal static class BindingErrors
{
    private const int MaxInMessage = 20;

    /// <summary>Lists every bad parameter with each constraint that it breaks.</summary>
    /// <param name="descriptor">The node's type.</param>
    /// <param name="bag">The values that its binder refused.</param>
    /// <param name="checker">The checker that the binder used.</param>
    /// <param name="limits">Gives the time allowed for a pattern.</param>
    public static NodeError Explain(NodeDescriptor descriptor, ParameterSlots bag, ValueChecker checker, GraphLimits limits)
    {
        (string Constraint, string Problem)? recordFailure = checker.TakeFailure();
        List<Violation> violations = [];
        PortList parameters = descriptor.Type.Parameters;
        for (int i = 0; i < parameters.Count; i++)
        {
            Slot slot = bag[i];
            if (slot.HasValue && parameters[i].SubgraphInputs is null)
            {
                Violation[] broken = Validate(parameters[i], slot, limits);
                violations.AddRange(broken);
                if (broken.Length == 0 && TryBind(descriptor, i, ref slot, checker, isTrial: true) is { } refusedByType)
                {
                    violations.Add(refusedByType);
                }
            }
            else if (!slot.HasValue && parameters[i].IsRequired)
            {
                violations.Add(Violation.Missing(parameters[i].Name));
            }
        }

        string? injected = checker.LastInjected;
        checker.LastInjected = null;
        if (violations.Count > 0)
        {
            bool isAnyMissing = violations.Any(violation => violation.IsMissing);
            return ToError(isAnyMissing ? NodeErrorCode.MISSING_CONFIG : NodeErrorCode.VALIDATION_ERROR, "parameter", violations);
        }

        // Each parameter is valid by itself, so what failed is an injected member or the rule across the parameters.
        if (recordFailure is null && injected is not null)
        {
            string message = $"The internal parameter '{injected}' has no value here that fits its member.";
            return new NodeError(NodeErrorCode.MISSING_CONFIG, message);
        }

        return new NodeError(NodeErrorCode.VALIDATION_ERROR, recordFailure?.Problem ?? "The parameters are not valid together.");
    }

    /// <summary>
    /// Binds one value that its schema accepts. Returns why the parameter's C# type refuses it, or null if that accepts it too.
    /// </summary>
    public static Violation? TryBind(NodeDescriptor descriptor, int index, ref Slot slot, ValueChecker checker, bool isTrial = false)
    {
        Port parameter = descriptor.Type.Parameters[index];
        try
        {
            if (isTrial)
            {
                // Binding stores into the slot's cell, which other nodes of the run may share.
                slot = Slot.Of(slot.Json);
            }

            if (descriptor.Definition.TryBindConstant(index, ref slot, checker))
            {
                return null;
            }

            return checker.TakeFailure() switch
            {
                ("pattern", string problem) => new Violation(parameter.Name, "", "pattern", problem),
                (_, string problem) => BrokenRule(parameter, problem),
                null => new Violation(parameter.Name, "", "type", "is outside what its C# type can hold"),
            };
        }
        catch (RecordRefusedException e) when (e.InnerException is UnbindableException unbindable)
        {
            string cause = parameter.Schema.HoldsSecrets ? "" : unbindable.InnerException?.Message ?? "";
            string advice = Wording.OneLine($" {unbindable.Message} {cause}").TrimEnd();
            return new Violation(parameter.Name, "", "type", "cannot be rebuilt from JSON") { Advice = advice };
        }
        catch (Exception e)
        {
            return BrokenRule(parameter, parameter.Schema.IsSecret ? "" : e.Message);
        }
    }

    /// <summary>Creates one error for all the violations, and lists each in <c>details.problems</c>.</summary>
    public static NodeError ToError(string code, string noun, List<Violation> violations)
    {
        string message = string.Join(" ", violations.Take(MaxInMessage).Select(violation => $"The {noun} {violation}"));
        if (violations.Count > MaxInMessage)
        {
            message += $" The details list {violations.Count - MaxInMessage} more.";
        }

        IEnumerable<NodeValue> problems = violations.Select(violation =>
            NodeValue.CreateObject(
                (noun, violation.Name),
                ("path", violation.Name + violation.Path),
                ("constraint", violation.Constraint),
                ("message", violation.ToString())
            )
        );
        return new NodeError(code, message, details: NodeValue.CreateObject(("problems", NodeValue.CreateArray(problems))));
    }

    private static Violation[] Validate(Port parameter, in Slot slot, GraphLimits limits)
    {
        try
        {
            return SchemaValidator.Explain(parameter.Schema, slot.Json, parameter.Name, limits);
        }
        catch (Exception e)
        {
            return [new Violation(parameter.Name, "", "type", "is not a JSON value") { Advice = " " + e.Message }];
        }
    }

    private static Violation BrokenRule(Port parameter, string problem) =>
        new(parameter.Name, "", "rule", "breaks a rule of its record") { Advice = (" " + Wording.OneLine(problem)).TrimEnd() };
}
