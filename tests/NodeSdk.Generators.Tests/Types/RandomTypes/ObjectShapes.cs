namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>Declares classes, records and structs, alone and in hierarchies.</summary>
internal sealed class ObjectShapes(ShapeChooser chooser, int depth)
{
    private Family Family => chooser.Family;

    public Shape Single()
    {
        ClassDeclaration type = Final(Family.Pick("record", "class", "struct", "record struct"));
        var members = new MemberChooser(chooser, depth, type.IsStruct);
        if (Family.OneIn(4))
        {
            Shape argument = chooser.Any(depth);
            bool isList = Family.OneIn(2);
            RandomMember member = members.Of(isList ? chooser.BuiltIn.Collection(argument, "IReadOnlyList<#>") : argument);
            member = member with { TypeName = isList ? "IReadOnlyList<TItem>" : "TItem" };
            Family.Features.Add(Feature.Generic);
            return Declare(type with { TypeParameters = "<TItem>", Members = [.. type.Members, member] }, $"<{argument.Name}>");
        }

        if (type.IsStruct || !Family.OneIn(5))
        {
            return Declare(type);
        }

        Shape? self = null;
        RandomMember next = members.Of(new Shape(type.Name + "?", () => Family.OneIn(3) ? self!.Make() : "null"));

        // A record whose only parameter is of its own type would have two copy constructors.
        RandomMember count = members.Of(chooser.BuiltIn.Int) with { Storage = Storage.Argument };
        self = Declare(type with { Members = [.. type.Members, count, next] });
        return Family.Use(Feature.Recursive, self);
    }

    /// <summary>Returns a class with a base class, or a base class whose values may be of a subclass that it does not name.</summary>
    /// <param name="subclasses">Declares the subclasses, which may be in the project while their base class is in the library.</param>
    public Shape Inheriting(ShapeChooser subclasses)
    {
        string kind = Family.Pick("record", "class");
        ClassDeclaration parent = Create(kind) with { Modifier = Family.Pick("abstract", "") };
        Shape baseShape = Declare(parent);
        Family.Features.Add(Feature.Inheritance);
        var below = new ObjectShapes(subclasses, depth);
        if (parent.Modifier == "abstract" || Family.OneIn(2))
        {
            ClassDeclaration nearest = Family.OneIn(3) ? below.Between(parent) : parent;
            return below.Declare(below.Final(kind) with { Base = nearest });
        }

        Shape subclass = below.Declare(below.Final(kind, "Unnamed") with { Base = parent });
        return Family.Use(Feature.UnnamedSubclass, OneOf(parent.Name, [baseShape, subclass]));
    }

    public Shape Polymorphic()
    {
        bool isInterface = Family.OneIn(3);
        string kind = Family.Pick("record", "class");
        ClassDeclaration? parent = isInterface ? null : Create(kind) with { Modifier = Family.Pick("abstract", "", "") };
        string name = parent?.Name ?? Family.NewName("IPart");
        bool isConcrete = parent is { Modifier: not "abstract" };
        Feature? handling = Family.Pick<Feature?>(
            null,
            Feature.FailSerialization,
            Feature.FallBackToBaseType,
            Feature.FallBackToNearestAncestor
        );
        string attributes = PolymorphicAttribute(handling);
        List<Shape> variants = [];
        for (int count = Family.Next(1, 2); count > 0; count--)
        {
            ClassDeclaration variant = Below(Final(isInterface ? Family.Pick(kind, "record struct") : kind));
            variants.Add(DeclareNamed(variant));
        }

        bool hasAncestor = !Family.OneIn(3);
        if (handling is not null)
        {
            ClassDeclaration unnamed = Final(kind, "Unnamed");
            ClassDeclaration? ancestor = hasAncestor ? Below(Create(kind)) : null;
            if (ancestor is not null)
            {
                variants.Add(DeclareNamed(ancestor));
            }

            Shape shape = Declare(ancestor is null ? Below(unnamed) : unnamed with { Base = ancestor });
            variants.Add(shape with { Make = () => Family.Use(handling.Value, shape.Make()) });
            Family.Features.Add(Feature.UnnamedDerivedType);
        }

        if (parent is null)
        {
            chooser.Declare($"{attributes} public interface {name};");
            return Family.Use(Feature.PolymorphicInterface, OneOf(name, [.. variants]));
        }

        attributes += isConcrete && Family.OneIn(2) ? $"[JsonDerivedType(typeof({name}), \"base\")]" : "";
        Shape baseShape = Declare(parent with { Attributes = attributes });
        return Family.Use(Feature.PolymorphicClass, OneOf(name, isConcrete ? [baseShape, .. variants] : [.. variants]));

        ClassDeclaration Below(ClassDeclaration type) =>
            type with
            {
                Base = parent is not null && Family.OneIn(4) ? Between(parent) : parent,
                Interface = isInterface ? name : null,
            };

        Shape DeclareNamed(ClassDeclaration type)
        {
            int number = variants.Count + 1;
            attributes += $"[JsonDerivedType(typeof({type.Name}), {Family.Pick($"{number}", $"\"v{number}\"")})]";
            return Declare(type);
        }
    }

    private string PolymorphicAttribute(Feature? handling)
    {
        List<string> options = [];
        if (Family.OneIn(2))
        {
            options.Add($"TypeDiscriminatorPropertyName = \"{Family.NewName("kind")}\"");
        }

        if (handling is not null)
        {
            options.Add($"UnknownDerivedTypeHandling = JsonUnknownDerivedTypeHandling.{handling}");
        }

        if (Family.OneIn(2))
        {
            options.Add(Family.Use(Feature.IgnoreUnrecognizedDiscriminators, "IgnoreUnrecognizedTypeDiscriminators = true"));
        }

        return options.Count == 0 ? "" : $"[JsonPolymorphic({string.Join(", ", options)})]";
    }

    /// <summary>Declares an abstract class that stands between a base class and a subclass.</summary>
    private ClassDeclaration Between(ClassDeclaration parent)
    {
        ClassDeclaration type = Create(parent.Kind) with { Modifier = "abstract", Base = parent };
        Declare(type);
        return type;
    }

    private Shape OneOf(string name, Shape[] classes) => new(name, () => $"Probe.As<{name}>({Family.Pick(classes).Make()})");

    private ClassDeclaration Create(string kind, string prefix = "Type")
    {
        var members = new MemberChooser(chooser, depth, inStruct: kind.EndsWith("struct", StringComparison.Ordinal));
        Family.Features.Add(Enum.Parse<Feature>(kind.Replace(" ", ""), ignoreCase: true));
        return new(Family.NewName(prefix), kind, [.. Enumerable.Range(0, Family.Next(1, 3)).Select(_ => members.Any())])
        {
            HasReset = Family.OneIn(2),
            HasComputed = Family.OneIn(6) && Family.Use(Feature.Computed, true),
        };
    }

    /// <summary>Creates a type from which no other derives.</summary>
    private ClassDeclaration Final(string kind, string prefix = "Type")
    {
        ClassDeclaration type = Create(kind, prefix);
        if (Family.OneIn(6))
        {
            type = type with { Members = [.. type.Members, new MemberChooser(chooser, depth, type.IsStruct).ExtensionData()] };
        }

        return type with
        {
            Modifier = type.IsStruct || Family.OneIn(3) ? "" : "sealed",
            Attributes = Family.OneIn(8)
                ? Family.Use(Feature.NumberHandling, "[JsonNumberHandling(JsonNumberHandling.WriteAsString)]")
                : "",
            HasPrivateConstructor =
                Family.OneIn(5)
                && (!type.IsStruct || type.Members.Any(member => member.Storage == Storage.Argument))
                && Family.Use(Feature.PrivateConstructor, true),
        };
    }

    private Shape Declare(ClassDeclaration type, string typeArguments = "")
    {
        chooser.Declare(type.ToString());
        string name = type.Name + typeArguments;
        return new(name, () => $"{name}.Of{type.Name}({string.Join(", ", type.AllMembers.Select(member => member.Shape.Make()))})")
        {
            IsValueType = type.IsStruct,
        };
    }
}
