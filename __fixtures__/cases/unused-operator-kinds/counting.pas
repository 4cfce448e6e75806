unit Counting;

{$mode objfpc}{$H+}

interface

type
  TCounter = class
    Value, Last: Integer;
    function MoveNext: Boolean;
    property Current: Integer read Value;
  end;

operator enumerator(Last: Integer): TCounter;

implementation

function TCounter.MoveNext: Boolean;
begin
  Inc(Value);
  Result := Value <= Last;
end;

operator enumerator(Last: Integer): TCounter;
begin
  Result := TCounter.Create;
  Result.Last := Last;
end;

end.
