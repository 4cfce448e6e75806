unit Boxes;

{$mode objfpc}{$H+}

interface

type
  generic TBox<T> = class
    function Size: Integer;
  end;

function Twice(N: Integer): Integer;

implementation

uses
  Short;

function Times(A, B: Integer): Integer;
begin
  Result := A * B;
end;

function Twice(N: Integer): Integer;
begin
  Result := Times(N, 2);
end;

function TBox.Size: Integer;
begin
  Result := Twice(S2I('4') + SizeOf(T));
end;

end.
