unit Indexing;

{$mode objfpc}{$H+}

interface

uses
  Boxes;

type
  TIndex = class helper for TBag
    function Get(I: Integer): Integer;
    property Items[I: Integer]: Integer read Get; default;
  end;

implementation

function TIndex.Get(I: Integer): Integer;
begin
  Result := I;
end;

end.
