using System.ComponentModel.DataAnnotations;
using System.Globalization;
using NCalc;
using NCalc.Exceptions;
using NCalc.Helpers;

namespace NodeSdk.Nodes.Data;

/// <summary>Evaluates an NCalc expression over the ports that are wired or configured, in exact decimal arithmetic.</summary>
[NodeProcessor("core:expression", NodeCategory.Processing, Label = "Expression")]
internal sealed class Calculate : INode<Calculate.Parameters, Calculate.Outputs>, IPreparable
{
    private const int DeepestNesting = 32;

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
    /// <param name="Values">The values that it may name.</param>
    public readonly record struct Parameters(
        [Configurable, Literal, MaxLength(1000)] string Expression,
        [ExtraParameters] ParameterBag Values
    );

    /// <param name="Value">The result.</param>
    public readonly record struct Outputs(NodeValue Value);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        var names = new ExpressionContext();
        foreach (string name in _names)
        {
            if (
                !p.Values.TryGet(name.Split('.')[0], out NodeValue root)
                || root.Field(name.Contains('.') ? name.Split('.', 2)[1] : null) is not { } value
            )
            {
                return new NodeError(NodeErrorCode.MISSING_CONFIG, $"The expression uses '{name}', which has no value.");
            }

            names.Parameters[name] = ToOperand(value);
        }

        try
        {
            return new Outputs(
                FromResult(new Expression(_parsed!, Configuration, names, CultureInfo.InvariantCulture).Evaluate(context.CancellationToken))
            );
        }
        catch (Exception e)
            when (e
                    is NCalcException
                        or ArithmeticException
                        or FormatException
                        or InvalidCastException
                        or InvalidOperationException
                        or ArgumentException
            )
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, $"The expression cannot be evaluated. {e.Message}") { Exception = e };
        }
    }

    public void Prepare(NodePreparation preparation)
    {
        string text = preparation.Constants.GetString("expression");
        var expression = new Expression(text, Configuration, null, CultureInfo.InvariantCulture);
        if (NestingOf(text) > DeepestNesting || text.Trim().Length == 0 || expression.HasErrors())
        {
            preparation.Report(
                "expression",
                $"The expression cannot be parsed. {expression.Error?.GetBaseException().Message ?? $"It is empty, or nested more than {DeepestNesting} levels deep."}"
            );
            return;
        }

        (_parsed, _names) = (expression.GetLogicalExpression(), [.. expression.GetParameterNames().Where(name => name != "null")]);
        foreach (
            string name in _names.Where(name => !preparation.ExtraNames.Contains(name.Split('.')[0], StringComparer.OrdinalIgnoreCase))
        )
        {
            preparation.Report("expression", $"The expression uses '{name}', but no port of that name is wired or configured.");
        }

        foreach (
            string name in expression
                .GetFunctionNames()
                .Except(BuiltInFunctionHelper.GetBuiltInFunctionNames(), StringComparer.OrdinalIgnoreCase)
        )
        {
            preparation.Report("expression", $"There is no function '{name}'.");
        }
    }

    /// <summary>The parser recurses, so depth must be refused before it starts.</summary>
    private static int NestingOf(string text) => text.Aggregate((Now: 0, Most: 0), (depth, c) => c == '('
                ? (depth.Now + 1, Math.Max(depth.Most, depth.Now + 1))
            : c == ')' ? (depth.Now - 1, depth.Most)
            : depth).Most;

    private static object? ToOperand(NodeValue value) =>
        value.Kind switch
        {
            NodeValueKind.Null => null,
            NodeValueKind.Boolean => value.GetBool(),
            NodeValueKind.Number => value.TryGetDecimal(out decimal exact) ? exact : (object)value.GetDouble(),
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
