import ts from 'typescript';

/** `out` is what a program receives from the library, and `in` is what it hands over. */
export type Flow = 'in' | 'out';

/** A program gets these from the library and only hands them back, so they may gain required members. */
const LIBRARY_MADE =
  /^(\w+Problem|FiniteSolution|StationarySolution|\w+Simulation|Plan|Frontier|Backtest|Verification|Linear|Relation)(\$\d+)?$/;

const OPPOSITE = { in: 'out', out: 'in' } as const;

const isOptional = (member: ts.Symbol): boolean => Boolean(member.flags & ts.SymbolFlags.Optional);
const isObject = (type: ts.Type): boolean => Boolean(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
const isGeneric = (type: ts.Type): boolean => Boolean(type.flags & ts.TypeFlags.Instantiable);
const alternatives = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);

function isPublic({ name, valueDeclaration }: ts.Symbol): boolean {
  const isPrivate = valueDeclaration && ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Private;
  return !isPrivate && !/^(#|__[#@]|prototype$)/.test(name);
}

/**
 * Finds what in today's type would break a program written against a released one. Assignability alone cannot: it
 * misses an optional member that has gone, and it refuses a result that has grown. A type that is computed from a type
 * parameter has no members until it is used, so the released programs check those.
 */
export class TypeComparison {
  private readonly known = new Map<ts.Type, Map<ts.Type, Partial<Record<Flow, string[]>>>>();
  /** A builder's methods return new instances of its class without end, so only the first is compared. */
  private readonly openClasses = new Set<ts.Type>();

  constructor(private readonly checker: ts.TypeChecker) {}

  /** One line for each break. It starts with the path from the type, such as `.at(t) is gone`. */
  breaks(released: ts.Type, today: ts.Type, flow: Flow): string[] {
    if (released === today) return [];
    const byToday = this.known.get(released) ?? new Map<ts.Type, Partial<Record<Flow, string[]>>>();
    const byFlow = byToday.get(today) ?? {};
    this.known.set(released, byToday.set(today, byFlow));
    if (byFlow[flow]) return byFlow[flow];
    // A type that refers to itself is taken to fit while it is being compared.
    byFlow[flow] = [];
    return (byFlow[flow] = this.compare(released, today, flow));
  }

  private compare(released: ts.Type, today: ts.Type, flow: Flow): string[] {
    if ((released.flags | today.flags) & ts.TypeFlags.TypeParameter) {
      return this.breaks(this.bound(released), this.bound(today), flow);
    }
    if (isGeneric(released) || isGeneric(today)) return [];
    if (released.isUnion() || today.isUnion()) return this.unions(released, today, flow);
    if (!isObject(released) || !isObject(today)) return this.assignable(released, today, flow);
    if (this.checker.isArrayLikeType(released) || this.isForeign(released)) return this.generics(released, today, flow);
    return this.objects(released, today, LIBRARY_MADE.test(released.getSymbol()?.name ?? '') ? 'out' : flow);
  }

  private objects(released: ts.Type, today: ts.Type, flow: Flow): string[] {
    const generic = (released as ts.TypeReference).target;
    if (this.openClasses.has(generic)) return [];
    if (generic?.isClass()) this.openClasses.add(generic);
    const found = [...this.members(released, today, flow), ...this.calls(released, today, flow)];
    this.openClasses.delete(generic);
    return found;
  }

  private bound(type: ts.Type): ts.Type {
    return this.checker.getBaseConstraintOfType(type) ?? (isGeneric(type) ? this.checker.getUnknownType() : type);
  }

  private changed(released: ts.Type, today: ts.Type): string[] {
    return [` was ${this.checker.typeToString(released)}, and is ${this.checker.typeToString(today)}`];
  }

  private assignable(released: ts.Type, today: ts.Type, flow: Flow): string[] {
    const [source, target] = flow === 'in' ? [released, today] : [today, released];
    return this.checker.isTypeAssignableTo(source, target) ? [] : this.changed(released, today);
  }

  /** A type of the language or of a dependency, such as `Promise`. */
  private isForeign(type: ts.Type): boolean {
    const symbol = type.getSymbol();
    const isNamed = symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
    return Boolean(isNamed && symbol.declarations?.[0].getSourceFile().fileName.includes('/node_modules/'));
  }

  private generics(released: ts.Type, today: ts.Type, flow: Flow): string[] {
    const [before, after] = [released, today] as ts.TypeReference[];
    // A list that is mapped from a type parameter.
    if (before.objectFlags & after.objectFlags & ts.ObjectFlags.Mapped) return [];
    const widens = flow === 'in' ? ['Array', 'ReadonlyArray'] : ['ReadonlyArray', 'Array'];
    const isWidened = released.getSymbol()?.name === widens[0] && today.getSymbol()?.name === widens[1];
    if (!before.target || (before.target !== after.target && !isWidened)) return this.assignable(released, today, flow);
    const items = this.checker.getTypeArguments(after);
    return this.checker
      .getTypeArguments(before)
      .flatMap((item, i) => (items[i] ? this.at('[]', item, items[i], flow) : []));
  }

  /** Each released alternative must still be there. A result may gain only names, or objects with the shared members. */
  private unions(released: ts.Type, today: ts.Type, flow: Flow): string[] {
    const [before, after] = [alternatives(released), alternatives(today)];
    const isAbsent = (type: ts.Type): boolean => flow === 'out' && Boolean(type.flags & ts.TypeFlags.Undefined);
    const lost = before.flatMap((one) => {
      if (isAbsent(one)) return [];
      const peers = after.filter((other) => isObject(other) === isObject(one));
      if (!isObject(one))
        return peers.some((other) => !this.breaks(one, other, flow).length) ? [] : this.changed(released, today);
      return fewest(peers.map((other) => this.breaks(one, other, flow))) ?? this.changed(released, today);
    });
    if (lost.length || flow === 'in') return [...new Set(lost)];
    const shared = this.checker.getPropertiesOfType(this.checker.getNonNullableType(released)).filter(isPublic);
    const hasShared = (one: ts.Type): boolean => shared.every(({ name }) => one.getProperty(name));
    const fits = (one: ts.Type): boolean =>
      isObject(one)
        ? before.some((other) => isObject(other) && (hasShared(one) || !this.breaks(other, one, flow).length))
        : this.checker.isTypeAssignableTo(one, released) ||
          (one.isStringLiteral() && before.some((other) => other.isStringLiteral()) && before.length > 1);
    return after.every((one) => isGeneric(one) || fits(one)) ? [] : this.changed(released, today);
  }

  private members(released: ts.Type, today: ts.Type, flow: Flow): string[] {
    const { checker } = this;
    const kept = checker
      .getPropertiesOfType(released)
      .filter(isPublic)
      .flatMap((before) => {
        const after = today.getProperty(before.name);
        if (!after) return `.${before.name} is gone`;
        if (isOptional(before) !== isOptional(after) && isOptional(after) === (flow === 'out')) {
          return `.${before.name} has become ${isOptional(after) ? 'optional' : 'required'}`;
        }
        return this.at(`.${before.name}`, checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(after), flow);
      });
    const demanded = (flow === 'in' ? checker.getPropertiesOfType(today) : [])
      .filter((member) => !isOptional(member) && !released.getProperty(member.name))
      .map(({ name }) => `.${name} is new, and required`);
    const [before, after] = [released.getStringIndexType(), today.getStringIndexType()];
    const indexed = before && (after ? this.at('[key]', before, after, flow) : ['[key] is gone']);
    return [...kept, ...demanded, ...(indexed ?? [])];
  }

  private calls(released: ts.Type, today: ts.Type, flow: Flow): string[] {
    return [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) =>
      this.checker.getSignaturesOfType(released, kind).flatMap((before) => {
        const overloads = this.checker.getSignaturesOfType(today, kind);
        return fewest(overloads.map((after) => this.call(before, after, flow))) ?? ['() is gone'];
      }),
    );
  }

  private call(released: ts.Signature, today: ts.Signature, flow: Flow): string[] {
    const { checker } = this;
    const isNeeded = ({ valueDeclaration: node }: ts.Symbol): boolean =>
      Boolean(node && ts.isParameter(node) && !node.dotDotDotToken && !checker.isOptionalParameter(node));
    const needed = ({ parameters }: ts.Signature): number => parameters.filter(isNeeded).length;
    const typeOf = (parameter: ts.Symbol): ts.Type => {
      const type = checker.getTypeOfSymbol(parameter);
      return type.isUnion() && !isNeeded(parameter) ? checker.getNonNullableType(type) : type;
    };
    const parameters = released.parameters.flatMap((before, i) => {
      const [step, after] = [`(${before.name})`, today.parameters[i]];
      return after ? this.at(step, typeOf(before), typeOf(after), OPPOSITE[flow]) : `${step} is gone`;
    });
    return [
      ...(flow === 'out' && needed(today) > needed(released) ? ['() needs more arguments'] : []),
      ...parameters,
      ...this.at('()', released.getReturnType(), today.getReturnType(), flow),
    ];
  }

  private at(step: string, released: ts.Type, today: ts.Type, flow: Flow): string[] {
    return this.breaks(released, today, flow).map((line) => step + line);
  }
}

function fewest(lists: readonly string[][]): string[] | undefined {
  return lists.toSorted((a, b) => a.length - b.length)[0];
}
