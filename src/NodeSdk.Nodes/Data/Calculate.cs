using System.ComponentModel.DataAnnotations;
using System.Globalization;
using NCalc;
using NCalc.Exceptions;
using NCalc.Helpers;

namespace NodeSdk.Nodes.Data;

/// <summary>Evaluates an NCalc expression over the ports that are wired or configured, in exact decimal arithmetic.</summary>
[NodeProcessor("core:expression", NodeCategory.Processing, Label = "Expression", Pure = true)]
internal sealed class Calculate : INode<Calculate.Parameters, Calculate.Outputs>, IPreparable
{
    private const int MaxNesting = 32;

    private static readonly ExpressionConfiguration Configuration = ExpressionConfiguration.FromOptions(
        ExpressionOptions.DecimalAsDefault
            | ExpressionOptions.LongAsDefault
            | ExpressionOptions.OverflowProtection
            | ExpressionOptions.RoundAwayFromZero
            | ExpressionOptions.IgnoreCaseAtBuiltInFunctions
            | ExpressionOptions.OrdinalStringComparer
            | ExpressionOptions.NoStringTypeCoercion
            | ExpressionOptions.AllowNullParameter
            | ExpressionOptions.NoCache
    );

    private LogicalExpression? _parsed;
    private string[] _names = [];

    /// <param name="Expression">For example round(price * count, 2). A member of an object is written [order.total].</param>
    /// <param name="Values">The values that the expression may name.</param>
    public readonly record struct Parameters(
        [Configurable, Literal, MaxLength(1000)] string Expression,
        [ExtraParameters] ParameterBag Values
    );

    /// <param name="Value">The result.</param>
    public readonly record struct Outputs(NodeValue Value);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        var operands = new ExpressionContext();
        foreach (string name in _names)
        {
            if (Fields.FindInPorts(p.Values, name) is not { } value)
            {
                return new NodeError(NodeErrorCode.MISSING_CONFIG, $"The expression uses '{name}', which has no value.");
            }

            operands.Parameters[name] = ToOperand(value);
        }

        try
        {
            var expression = new Expression(_parsed!, Configuration, operands, CultureInfo.InvariantCulture);
            return new Outputs(FromResult(expression.Evaluate(context.CancellationToken)));
        }
        catch (Exception e) when (IsEvaluationFailure(e))
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, $"The expression cannot be evaluated. {e.Message}") { Exception = e };
        }
    }

    public void Prepare(NodePreparation preparation)
    {
        string text = preparation.Constants.GetString("expression");
        var expression = new Expression(text, Configuration, null, CultureInfo.InvariantCulture);

        // The parser recurses, so deep nesting must be refused before HasErrors starts it.
        if (MeasureNesting(text) > MaxNesting || string.IsNullOrWhiteSpace(text) || expression.HasErrors())
        {
            string reason = expression.Error?.GetBaseException().Message ?? $"It is empty, or nested more than {MaxNesting} levels deep.";
            preparation.Report("expression", $"The expression cannot be parsed. {reason}");
            return;
        }

        _parsed = expression.GetLogicalExpression();
        _names = [.. expression.GetParameterNames().Where(name => name != "null")];
        foreach (string name in _names)
        {
            if (!Fields.StartsAtPort(name, preparation))
            {
                preparation.Report("expression", $"The expression uses '{name}', but no port of that name is wired or configured.");
            }
        }

        IEnumerable<string> builtIn = BuiltInFunctionHelper.GetBuiltInFunctionNames();
        foreach (string name in expression.GetFunctionNames().Except(builtIn, StringComparer.OrdinalIgnoreCase))
        {
            preparation.Report("expression", $"There is no function '{name}'.");
        }
    }

    private static bool IsEvaluationFailure(Exception e)
    {
        bool isBadOperand = e is FormatException or InvalidCastException or InvalidOperationException or ArgumentException;
        return isBadOperand || e is NCalcException or ArithmeticException;
    }

    /// <summary>Returns how deeply the parentheses in a text are nested.</summary>
    private static int MeasureNesting(string text)
    {
        int depth = 0;
        int maxDepth = 0;
        foreach (char c in text)
        {
            if (c == '(')
            {
                depth++;
                maxDepth = Math.Max(maxDepth, depth);
            }
            else if (c == ')')
            {
                depth--;
            }
        }

        return maxDepth;
    }

    private static object? ToOperand(NodeValue value) =>
        value.Kind switch
        {
            NodeValueKind.Null => null,
            NodeValueKind.Boolean => value.GetBool(),
            NodeValueKind.Number when value.TryGetDecimal(out decimal exact) => exact,
            NodeValueKind.Number => value.GetDouble(),
            NodeValueKind.Array => value.GetArray().Select(ToOperand).ToArray(),
            _ => value.AsText(),
        };

    private static NodeValue FromResult(object? result) =>
        result switch
        {
            null => NodeValue.Null,
            bool flag => flag,
            string or char => result.ToString(),
            double or float => Convert.ToDouble(result, CultureInfo.InvariantCulture),
            DateTime or DateTimeOffset => ((IFormattable)result).ToString("O", CultureInfo.InvariantCulture),
            System.Collections.IEnumerable items => NodeValue.CreateArray(items.Cast<object?>().Select(FromResult)),
            IConvertible number => number.ToDecimal(CultureInfo.InvariantCulture),
            _ => Convert.ToString(result, CultureInfo.InvariantCulture),
        };
}
