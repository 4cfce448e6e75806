program Main;

{$mode objfpc}{$H+}

var
  Counter: Integer;

function Next: Integer;
begin
  Inc(Counter);
  Result := Counter;
end;

procedure Pair(A, B: Integer);
begin
  WriteLn(A, ' ', B);
end;

procedure Same(A, B: Integer);
begin
  Pair(A, B);
end;

procedure Foreign(A, B: Integer); cdecl;
begin
  Pair(A, B);
end;

procedure Swapped(A, B: Integer);
begin
  Pair(B, A);
end;

procedure Run(Own: Integer; const S: string);
begin
  Same(Next, Next);
  Foreign(Next, Next);
  Swapped(Next, Counter);
  Swapped(Next, Own);
  Swapped(Counter, Length(S));
end;

begin
  Run(9, 'abc');
end.
