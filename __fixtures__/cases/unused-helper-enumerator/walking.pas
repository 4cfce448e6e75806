unit Walking;

{$mode objfpc}{$H+}

interface

uses
  Boxes;

type
  TWalker = class
    Value: Integer;
    function MoveNext: Boolean;
    property Current: Integer read Value;
  end;
  TWalk = class helper for TBox
    function GetEnumerator: TWalker;
  end;

implementation

function TWalker.MoveNext: Boolean;
begin
  Inc(Value);
  Result := Value < 3;
end;

function TWalk.GetEnumerator: TWalker;
begin
  Result := TWalker.Create;
end;

end.
