unit Boxes;

{$mode objfpc}{$H+}

interface

uses
  Texts;

type
  generic TBox<T> = class
    class procedure Show(Value: T); inline;
  end;

implementation

class procedure TBox.Show(Value: T);
begin
  WriteLn(Greeting, Value);
end;

end.
