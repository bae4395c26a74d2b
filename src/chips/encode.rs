//! The transfers that firmware would send to make a change.

use std::collections::BTreeMap;

use super::command::{Action, Command, Field, Registers};
use super::device::Device;
use super::ram::{Address, Cell};
use crate::bus::Transfer;

impl Device {
    /// An empty transfer to this chip: on I2C, its address byte.
    pub fn addressed(&self) -> Transfer {
        Transfer::from_bytes(self.bus_address().map(|address| address << 1).as_slice())
    }

    fn command_for(&self, action: Action) -> Option<&'static Command> {
        self.chip().commands.iter().find(|command| command.action == action)
    }

    fn command_transfer(&self, commands: &[&Command], registers: &Registers) -> Transfer {
        let mut transfer = self.addressed();
        commands.iter().flat_map(|command| command.encode(registers, true)).for_each(|byte| transfer.push_byte(byte));
        transfer
    }

    /// One transfer that gives these fields their values and keeps all others.
    pub fn encode_settings(&self, changes: &[(Field, u8)]) -> Transfer {
        let mut registers = self.state.registers;
        for &(field, value) in changes {
            registers[field] = value;
        }
        let needed = |command: &&Command| changes.iter().any(|&(field, value)| command.sets(field, value));
        self.command_transfer(&self.chip().commands.iter().filter(needed).collect::<Vec<_>>(), &registers)
    }

    pub fn encode_reset(&self) -> Option<Transfer> {
        let mut registers = Registers::after_reset(self.chip().settings);
        registers[Field::RESET] = 1;
        let reset = self.command_for(Action::Reset).or(self
            .chip()
            .commands
            .iter()
            .find(|command| command.sets(Field::RESET, 1)))?;
        Some(self.command_transfer(&[reset], &registers))
    }

    /// The bytes that lead up to display data for `address`, which one ADSET must reach.
    pub fn encode_address(&self, address: Address) -> Transfer {
        let mut registers = self.state.registers;
        registers[Field::ADDRESS] = address.0;
        let mut transfer = self.addressed();
        let commands =
            [Action::SetAddress, Action::StartData].into_iter().filter_map(|action| self.command_for(action));
        let bytes = self
            .model
            .address_preamble(&self.state)
            .1
            .into_iter()
            .chain(commands.flat_map(|command| command.encode(&registers, false)));
        bytes.for_each(|byte| transfer.push_byte(byte));
        transfer
    }

    /// One transfer that gives these RAM bits their values and keeps all others.
    pub fn encode_ram(&self, changes: &BTreeMap<Cell, bool>) -> Option<Transfer> {
        let layout = self.layout()?;
        let mut first = changes.keys().next()?.address.min(self.model.address_preamble(&self.state).0).0;
        let mut last = changes.keys().next_back()?.address.min(layout.last).0.max(first);
        // Most SPI hardware sends whole bytes only, so neighbours are sent again to fill the last one.
        let per_byte = (1..=8).find(|words| words * layout.width % 8 == 0).unwrap_or(8);
        first -= first % per_byte.min(2);
        while !(last - first + 1).is_multiple_of(per_byte) && (last < layout.last.0 || first > 0) {
            if last < layout.last.0 { last += 1 } else { first -= 1 }
        }
        let mut transfer = self.encode_address(Address(first));
        for cell in
            (first..=last).flat_map(|address| (0..layout.width).map(move |row| Cell { address: Address(address), row }))
        {
            transfer
                .push_bit(changes.get(&cell).copied().unwrap_or(self.writer(cell.address).is_some() && self.bit(cell)));
        }
        Some(transfer)
    }

    /// Every bit of RAM in the order of the bus.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        let rows = |layout: super::ram::Layout| move |address| (0..layout.width).map(move |row| Cell { address, row });
        self.layout().into_iter().flat_map(move |layout| layout.addresses().flat_map(rows(layout)))
    }

    /// A transfer that reads the keys.
    pub fn encode_key_read(&self) -> Option<Transfer> {
        let mut transfer = self.command_transfer(&[self.command_for(Action::ReadKeys)?], &self.state.registers);
        transfer.push_reads(4);
        Some(transfer)
    }
}
